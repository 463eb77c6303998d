package dev.undercurrent.filters.internal.math.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.math.Rng;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class GradientTest {
    private final Rng random = new Rng(1);
    private final DMatrixRMaj x = matrix(5, 3);
    private final DMatrixRMaj w = matrix(3, 3);
    private final DMatrixRMaj row = matrix(1, 3);

    private DMatrixRMaj matrix(int rows, int columns) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
        random.normals(matrix.data);
        return matrix;
    }

    private static void assertMatchesDifferences(List<DMatrixRMaj> variables, Function<Tape, Node> function) {
        Tape tape = new Tape();
        List<DMatrixRMaj> gradient = tape.gradient(function.apply(tape), variables);
        for (int v = 0; v < variables.size(); v++) {
            double[] entries = variables.get(v).data;
            for (int k = 0; k < entries.length; k++) {
                entries[k] += 1e-5;
                double above = function.apply(new Tape()).value().get(0);
                entries[k] -= 2e-5;
                double below = function.apply(new Tape()).value().get(0);
                entries[k] += 1e-5;
                assertThat(gradient.get(v).get(k))
                        .isCloseTo(
                                (above - below) / 2e-5,
                                within(1e-5 * (1 + Math.abs(gradient.get(v).get(k)))));
            }
        }
    }

    @Test
    void elementwiseOperationsAndBroadcasts() {
        assertMatchesDifferences(List.of(x, w, row), tape -> {
            Node a = tape.variable(x).multiply(tape.variable(w)).plus(tape.variable(row));
            Node b = a.tanh()
                    .times(a.column(1).sigmoid())
                    .minus(tape.variable(row).affine(0.3, 1).exp());
            Node positive = b.times(b).affine(1, 0.5);
            return Node.join(List.of(
                            positive.log().column(0),
                            positive.sqrt().column(1),
                            positive.reciprocal().column(2)))
                    .sum();
        });
    }

    @Test
    void choleskyFactorsSolvesAndNormalDensities() {
        assertMatchesDifferences(List.of(x, w), tape -> {
            Node data = tape.variable(x);
            Batched spread = new Batched(tape, 3, 3)
                    .fill((i, j) -> data.column(i).times(data.column(j)))
                    .plus(Batched.of(tape, CommonOps_DDRM.identity(3)));
            Batched point = new Batched(tape, 3, 1)
                    .fill((i, j) -> data.multiply(tape.variable(w)).column(i));
            return spread.root().logNormal(point, spread.root().solve(point)).sum();
        });
    }

    @Test
    void adamFindsTheLeastSquaresSolution() {
        DMatrixRMaj target = CommonOps_DDRM.mult(x, w, null);
        DMatrixRMaj guess = new DMatrixRMaj(3, 3);
        Adam adam = new Adam(List.of(guess));
        for (int step = 0; step < 3000; step++) {
            adam.step(Adam.annealed(0.1, step, 3000), tape -> {
                Node error = tape.constant(x).multiply(tape.variable(guess)).minus(tape.constant(target));
                return error.times(error).sum();
            });
        }
        assertThat(guess.data).containsExactly(w.data, within(1e-3));
    }
}
