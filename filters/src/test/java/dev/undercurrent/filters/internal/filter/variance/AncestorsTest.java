package dev.undercurrent.filters.internal.filter.variance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.math.Scratch;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AncestorsTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 1001, 65_536, 65_537, 200_000})
    void descendantsAreSummedUnderTheirAncestorAtAnySize(int size) {
        SplittableRandom random = new SplittableRandom(size);
        int[] first = random.ints(size, 0, size).toArray();
        int[] second = random.ints(size, 0, size).toArray();
        double[] values = random.ints(size, 0, 9).asDoubleStream().toArray();
        double[] expected = new double[size];
        IntStream.range(0, size).forEach(i -> expected[first[second[i]]] += values[i]);
        Ancestors ancestors = new Ancestors(size);
        ancestors.inherit(first);
        ancestors.inherit(second);
        try (Scratch scratch = Scratch.open(size)) {
            assertThat(Arrays.mismatch(ancestors.totals(values, scratch), expected))
                    .isNegative();
        }
    }
}
