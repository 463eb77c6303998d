package dev.undercurrent.filters.internal.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TimeSlotTest {
    @Test
    void itKeepsAndComparesTimesAsAnInstantDoes() {
        SplittableRandom random = new SplittableRandom(1);
        TimeSlot slot = new TimeSlot();
        for (int round = 0; round < 500; round++) {
            Instant kept = Instant.ofEpochSecond(random.nextInt(-2, 2), random.nextInt(-2, 2));
            Instant other = Instant.ofEpochSecond(random.nextInt(-2, 2), random.nextInt(-2, 2));
            slot.set(kept);
            assertThat(slot.get()).isEqualTo(kept);
            assertThat(slot.isAfter(other)).isEqualTo(kept.isAfter(other));

            slot.set(null);
            assertThat(slot.get()).isNull();
            assertThat(slot.isAfter(other)).isFalse();
        }
    }
}
