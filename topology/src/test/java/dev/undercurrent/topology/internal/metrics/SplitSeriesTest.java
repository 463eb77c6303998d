package dev.undercurrent.topology.internal.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.serdes.internal.config.KeyHash;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplitSeriesTest {
    private final MeterRegistry registry = new SimpleMeterRegistry();

    private double split() {
        return registry.get("undercurrent.split.series").counter().count();
    }

    @Test
    void aSeriesIsSplitOnlyWhileAnotherPartitionHoldsIt() {
        SplitSeries splits = new SplitSeries(false, new Meters(registry));
        try (SplitSeries.Partition second = splits.open(1)) {
            try (SplitSeries.Partition first = splits.open(0)) {
                Stream.of("kept", "expired", "moved").forEach(first::holds);
                first.drops("expired");
                Stream.of("new", "expired").forEach(second::begins);
                assertThat(split()).isZero();
                second.begins("kept");
                assertThat(split()).isEqualTo(1);
            }
            second.begins("moved");
            assertThat(split()).isEqualTo(1);
        }
    }

    @Test
    void murmur2PlacesEveryKeyAsKafkasOwnProducerDoes() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 2000; trial++) {
            String key = random.ints(random.nextInt(20), 0, 0x900)
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining());
            assertThat(KeyHash.MURMUR2.partition(key, 1_000_003))
                    .isEqualTo(Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % 1_000_003);
        }
    }

    /** The check values are those that the definitions of CRC-32 and FNV-1a publish. */
    @ParameterizedTest
    @ValueSource(ints = {1, 4, 7, 1000})
    void eachHashPlacesAKeyAsItsProducersDo(int partitions) {
        assertThat(KeyHash.CRC32.partition("123456789", partitions)).isEqualTo((int) (0xCBF43926L % partitions));
        assertThat(KeyHash.FNV1A.partition("foobar", partitions)).isEqualTo(-(0xBF9CF968 % partitions));
        assertThat(KeyHash.MURMUR2.partition("größe", partitions))
                .isEqualTo(BuiltInPartitioner.partitionForKey("größe".getBytes(UTF_8), partitions));
    }

    @Test
    void aSetOfHashesAnswersAsASetOfNamesDoes() {
        SplittableRandom random = new SplittableRandom(1);
        NameSet hashes = new NameSet();
        Set<String> names = new HashSet<>();
        for (int round = 0; round < 100_000; round++) {
            String name = "host-" + random.nextInt(1 + round / 50);
            assertThat(hashes.contains(name)).isEqualTo(names.contains(name));
            if (random.nextInt(5) < 3) {
                hashes.add(name);
                names.add(name);
            } else {
                hashes.remove(name);
                names.remove(name);
            }
        }
    }
}
