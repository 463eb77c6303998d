package dev.undercurrent.bench;

import com.amazon.randomcutforest.RandomCutForest;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.Tracker;
import java.util.Arrays;
import java.util.function.Function;

/** Work on one series, with no reading and no writing. */
final class Steps {
    static final int SMC2_TICKS = 100;

    private Steps() {}

    /** Takes steps round and round a workload's ticks. */
    static Work through(Workload workload, Function<Tick, ?> step) {
        Tick[] ticks = workload.ticks();
        int[] position = {-1};
        return Work.repeating(1, () -> {
            position[0] = position[0] + 1 == ticks.length ? 0 : position[0] + 1;
            return step.apply(ticks[position[0]]);
        });
    }

    /** Unless it is full, a step is bare: it gives only the mean, the standard deviation and the likelihood. */
    @SuppressWarnings("ReferenceEquality") // Only the very first tick marks the start of a round.
    static Work of(String settings, boolean full) {
        Workload workload = Workload.of(settings);
        Tracker tracker = new Tracker(Workload.compiled(workload.rule()), 1, full);
        return through(workload, tick -> {
            if (tick == workload.ticks()[0]) {
                // A target would otherwise have to jump back to where it began.
                tracker.forget();
            }
            return tracker.step(tick);
        });
    }

    /** A score and an update of Random Cut Forest with its default settings, on the ticks that {@code auto-level} is timed on. */
    static Work forest() {
        RandomCutForest forest =
                RandomCutForest.builder().dimensions(1).randomSeed(1).build();
        return through(Workload.of(Workload.AUTO_LEVEL), tick -> {
            float[] point = {(float) tick.values()[0]};
            double score = forest.getAnomalyScore(point);
            forest.update(point);
            return score;
        });
    }

    /** The first ticks of a new series. It always has the same name, since the number of resamplings varies with the random numbers. */
    static Work smc2() {
        Rule rule = Workload.rule(Workload.SMC2);
        Tick[] ticks = Workload.of(Workload.LEVEL).ticks();
        return Work.repeating(SMC2_TICKS, () -> {
            Series series = new Series("level", rule);
            Arrays.stream(ticks, 0, SMC2_TICKS).forEach(tick -> series.accept(tick, estimate -> {}));
            return series;
        });
    }
}
