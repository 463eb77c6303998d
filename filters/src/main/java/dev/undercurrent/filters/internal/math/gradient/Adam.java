package dev.undercurrent.filters.internal.math.gradient;

import dev.undercurrent.filters.internal.math.Sums;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/** The optimiser of Kingma and Ba (2015), which changes its matrices in place. */
public final class Adam {
    private static final double MEAN_MEMORY = 0.9;
    private static final double SQUARE_MEMORY = 0.99;

    /** One bad batch may not exceed the usual size of a gradient by more than this. */
    private static final double CLIP = 5;

    private final List<DMatrixRMaj> variables;
    private final List<DMatrixRMaj> means;
    private final List<DMatrixRMaj> squares;
    private int steps;

    public Adam(List<DMatrixRMaj> variables) {
        this.variables = variables;
        means = variables.stream().map(DMatrixRMaj::createLike).toList();
        squares = variables.stream().map(DMatrixRMaj::createLike).toList();
    }

    /** A rate that falls smoothly from {@code first} to nearly 0 over a run of steps. */
    public static double annealed(double first, int step, int steps) {
        return first * (0.505 + 0.495 * StrictMath.cos(Math.PI * step / steps));
    }

    /** Takes one step down the loss, and returns its value before that. A loss that overflows is passed over. */
    public double step(double rate, Function<Tape, Node> loss) {
        Tape tape = new Tape();
        Node result = loss.apply(tape);
        List<DMatrixRMaj> gradients = tape.gradient(result, variables);
        if (!gradients.stream().allMatch(gradient -> Double.isFinite(Sums.dot(gradient.data, gradient.data)))) {
            return result.value().get(0);
        }
        steps++;
        double meanShare = 1 - StrictMath.pow(MEAN_MEMORY, steps);
        double squareShare = 1 - StrictMath.pow(SQUARE_MEMORY, steps);
        for (int k = 0; k < variables.size(); k++) {
            double[] mean = means.get(k).data;
            double[] square = squares.get(k).data;
            for (int i = 0; i < mean.length; i++) {
                double limit = steps > 10 ? CLIP * Math.sqrt(square[i] / squareShare) + 1e-6 : Double.MAX_VALUE;
                double gradient = Math.max(-limit, Math.min(gradients.get(k).data[i], limit));
                mean[i] += (1 - MEAN_MEMORY) * (gradient - mean[i]);
                square[i] += (1 - SQUARE_MEMORY) * (gradient * gradient - square[i]);
                variables.get(k).data[i] -= rate * mean[i] / meanShare / (Math.sqrt(square[i] / squareShare) + 1e-8);
            }
        }
        return result.value().get(0);
    }
}
