package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import java.util.Map;

/** A disturbance that fades: x′ = phi·x + sd·U. */
record Disturbance(double phi, double sd) implements Block {
    @Override
    public int size() {
        return 1;
    }

    @Override
    public Map<String, double[]> readouts() {
        return Map.of("autoregression", Block.only(0, 1));
    }

    @Override
    public void addToSignal(Step step, int at, double[] weights) {
        weights[at] = 1;
    }

    @Override
    public void move(Step step, int at, BlockTransition transition) {
        double kept = StrictMath.pow(phi, step.elapsed());
        transition.single(at, kept, settledVariance() * (1 - kept * kept));
    }

    private double settledVariance() {
        return sd * sd / (1 - phi * phi);
    }

    @Override
    public double priorSd(int index, double diffuse) {
        return Math.sqrt(settledVariance());
    }

    @Override
    public double simulatedSd(int index, double plausible) {
        return Math.sqrt(settledVariance());
    }
}
