package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A coefficient for each of the tick's inputs, which walks by {@code sd}. */
record Regression(List<String> names, double sd, double initialSd) implements Block {
    @Override
    public int size() {
        return names.size();
    }

    @Override
    public Map<String, double[]> readouts() {
        Map<String, double[]> readouts = new LinkedHashMap<>();
        names.forEach(name -> readouts.put(name, Block.only(readouts.size(), size())));
        return readouts;
    }

    @Override
    public void addToSignal(Step step, int at, double[] weights) {
        System.arraycopy(step.inputs(), 0, weights, at, size());
    }

    @Override
    public void move(Step step, int at, BlockTransition transition) {
        for (int index = 0; index < size(); index++) {
            transition.single(at + index, 1, step.elapsed() * sd * sd);
        }
    }

    @Override
    public double priorSd(int index, double diffuse) {
        return initialSd;
    }

    @Override
    public double simulatedSd(int index, double plausible) {
        return plausible / 2;
    }
}
