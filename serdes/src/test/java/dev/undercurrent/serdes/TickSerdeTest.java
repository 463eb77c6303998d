package dev.undercurrent.serdes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Tick;
import java.time.Instant;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;

class TickSerdeTest {
    private final TickSerde serde = new TickSerde();

    @Property(tries = 300, seed = "1")
    void aTickReadsBackAsItWas(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Tick tick = Tick.of(random.longs(random.nextInt(4))
                .mapToDouble(bits -> bits % 5 == 0 ? Double.NaN : Double.longBitsToDouble(bits))
                .toArray());
        tick = random.nextBoolean()
                ? tick
                : tick.at(Instant.ofEpochSecond(
                        random.nextLong(-2_000_000_000L, 4_000_000_000L), random.nextInt(1_000_000_000)));
        tick = random.nextBoolean() ? tick : tick.numbered(random.nextLong());
        tick = random.nextBoolean() ? tick : tick.drivenBy(random.doubles(2).toArray());
        assertThat(serde.deserializer().deserialize("t", serde.serializer().serialize("t", tick)))
                .isEqualTo(tick);
    }

    @Test
    void aBareNumberIsATickAndOtherTextIsRefusedWithItsReason() {
        assertThat(serde.deserializer().deserialize("t", "1.5".getBytes(UTF_8))).isEqualTo(Tick.of(1.5));
        assertThatThrownBy(() -> serde.deserializer().deserialize("t", "{\"price\": 1}".getBytes(UTF_8)))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("no field \"value\"");
    }
}
