package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import java.util.Map;
import java.util.stream.IntStream;

/** A season as a sum of harmonics. Each is a pair of components that rotates, and whose two parts walk. The first part is what is seen. */
record Season(Cycle cycle, double sd) implements Block {
    @Override
    public int size() {
        return 2 * cycle.harmonics().size();
    }

    @Override
    public Map<String, double[]> readouts() {
        return Map.of(
                cycle.name(),
                IntStream.range(0, size()).mapToDouble(index -> 1 - index % 2).toArray());
    }

    @Override
    public void addToSignal(Step step, int at, double[] weights) {
        for (int index = 0; index < size(); index += 2) {
            weights[at + index] = 1;
        }
    }

    @Override
    public void move(Step step, int at, BlockTransition transition) {
        double turns = (step.elapsed()
                        + cycle.clock().map(clock -> clock.stepsGained(step)).orElse(0.0))
                / cycle.period()
                % 1;
        int first = at;
        for (int harmonic : cycle.harmonics()) {
            double angle = 2 * Math.PI * (harmonic * turns % 1);
            double cos = StrictMath.cos(angle);
            double sin = StrictMath.sin(angle);
            transition.single(first, cos, step.elapsed() * sd * sd);
            transition.single(first + 1, cos, step.elapsed() * sd * sd);
            transition.couple(first, first + 1, sin, -sin, 0);
            first += 2;
        }
    }

    @Override
    public double simulatedSd(int index, double plausible) {
        return plausible / cycle.harmonics().get(index / 2);
    }
}
