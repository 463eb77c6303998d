package dev.undercurrent.filters.internal.filter.variance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KinshipTest {
    /** Against each particle's ancestors, followed one by one. */
    @ParameterizedTest
    @EnumSource(Resampling.class)
    void familiesAreTheDescendantsOfOneAncestorAtEveryLag(Resampling resampling) {
        int size = 37;
        Rng random = new Rng(1);
        Kinship kinship = new Kinship(size);
        List<int[]> ancestors = new ArrayList<>();
        for (int step = 0; step < 30; step++) {
            double[] weights = new double[size];
            random.normals(weights);
            Elementary.normalize(weights, weights);
            int[] parents = new int[size];
            resampling.draw(weights, random, parents);
            kinship.resampled(parents, 8);
            ancestors.replaceAll(
                    older -> Arrays.stream(parents).map(parent -> older[parent]).toArray());
            ancestors.add(0, parents);
            List<int[]> kept = ancestors.subList(0, Math.min(8, ancestors.size()));
            Kinship stored = new Kinship(size);
            stored.readAncestors(
                    new StateReader(ByteBuffer.wrap(StateWriter.bytes(out -> kept.forEach(out::indices)))));
            assertThat(StateWriter.bytes(stored::write)).isEqualTo(StateWriter.bytes(kinship::write));
            int[] ends = new int[size];
            for (int lag = 1; lag <= kept.size(); lag++) {
                int[] own = kept.get(lag - 1);
                assertThat(kinship.families(lag, ends))
                        .isEqualTo(Arrays.stream(own).distinct().count());
                assertThat(ends)
                        .startsWith(IntStream.range(0, size)
                                .filter(i -> i == size - 1 || own[i] != own[i + 1])
                                .toArray());
            }
        }
    }
}
