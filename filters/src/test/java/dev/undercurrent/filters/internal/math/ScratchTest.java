package dev.undercurrent.filters.internal.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ScratchTest {
    @Test
    void aColumnThatIsKeptIsNeverLentAgain() {
        double[] kept;
        try (Scratch scratch = Scratch.open(3)) {
            double[] column = scratch.column();
            Arrays.fill(column, 7);
            kept = scratch.keep(column, new double[3]);
        }
        try (Scratch scratch = Scratch.open(3)) {
            assertThat(scratch.zeros()).isNotSameAs(kept);
        }
        assertThat(kept).containsExactly(7, 7, 7);
    }

    @Test
    void anotherOwnersArrayIsCopied() {
        double[] foreign = {1, 2, 3};
        try (Scratch scratch = Scratch.open(3)) {
            assertThat(scratch.keep(foreign, new double[3]))
                    .isNotSameAs(foreign)
                    .containsExactly(1, 2, 3);
        }
    }
}
