package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** A level that walks, and that follows a walking slope if there is a {@code slopeSd}. */
record Trend(double processSd, OptionalDouble slopeSd) implements Block {
    @Override
    public int size() {
        return slopeSd.isPresent() ? 2 : 1;
    }

    @Override
    public Map<String, double[]> readouts() {
        Map<String, double[]> readouts = new LinkedHashMap<>(Map.of("level", Block.only(0, size())));
        slopeSd.ifPresent(any -> readouts.put("slope", Block.only(1, 2)));
        return readouts;
    }

    @Override
    public void addToSignal(Step step, int at, double[] weights) {
        weights[at] = 1;
    }

    @Override
    public void move(Step step, int at, BlockTransition transition) {
        if (slopeSd.isPresent()) {
            transition.trend(at, step.elapsed(), processSd * processSd, slopeSd.getAsDouble() * slopeSd.getAsDouble());
        } else {
            transition.single(at, 1, step.elapsed() * processSd * processSd);
        }
    }

    @Override
    public double simulatedSd(int index, double plausible) {
        return 0;
    }
}
