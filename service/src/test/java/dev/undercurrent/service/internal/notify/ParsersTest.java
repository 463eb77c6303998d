package dev.undercurrent.service.internal.notify;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.Test;

/** The texts that a delivery reads from a broker and from a receiver. */
class ParsersTest {
    @Property(tries = 50, seed = "1")
    void aCheckpointTellsHeldOpeningsFromSentOnes(@ForAll @Size(max = 150) List<Boolean> areHeld) {
        NavigableSet<Long> held = new TreeSet<>();
        NavigableSet<Long> sent = new TreeSet<>();
        for (int k = 0; k < areHeld.size(); k++) {
            (areHeld.get(k) ? held : sent).add(3L * k);
        }
        Checkpoint written = new Checkpoint(1000, Rig.START, Checkpoint.ranges(held, sent));

        Checkpoint read = Checkpoint.read(written.write(), Instant.EPOCH);

        assertThat(read).isEqualTo(written);
        assertThat(held).allMatch(read::holds);
        assertThat(sent).noneMatch(read::holds);
    }

    @Test
    void aCheckpointFitsInAnOffsetsMetadataAndStillCoversAllThatIsHeld() {
        NavigableSet<Long> held = new TreeSet<>();
        NavigableSet<Long> sent = new TreeSet<>();
        LongStream.range(0, 1000).forEach(k -> (k % 2 == 0 ? held : sent).add(100_000_000_000_000_000L + k));

        OffsetAndMetadata written = new Checkpoint(0, Rig.START, Checkpoint.ranges(held, sent)).write();

        assertThat(written.metadata()).hasSizeLessThan(4096);
        assertThat(held).allMatch(Checkpoint.read(written, Instant.EPOCH)::holds);
    }

    @Property(tries = 100, seed = "2")
    void foreignMetadataAndHeadersDoNoHarm(@ForAll String text, @ForAll long number) {
        assertThat(Checkpoint.read(new OffsetAndMetadata(7, text), Rig.START).offset())
                .isEqualTo(7);
        assertThat(Endpoint.retryAfter(text, Rig.START)).isBetween(Duration.ZERO, Duration.ofMinutes(10));
        assertThat(Endpoint.retryAfter(Long.toString(number), Rig.START))
                .isBetween(Duration.ZERO, Duration.ofMinutes(10));
    }

    @Test
    void retryAfterMayBeADate() {
        assertThat(Endpoint.retryAfter("Sat, 01 Jun 2030 12:01:30 GMT", Rig.START))
                .hasSeconds(90);
    }
}
