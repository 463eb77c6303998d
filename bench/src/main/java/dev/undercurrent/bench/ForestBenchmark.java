package dev.undercurrent.bench;

import com.amazon.randomcutforest.RandomCutForest;
import dev.undercurrent.filters.Tick;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One step of Random Cut Forest with its default settings, on the ticks that {@code auto-level} is timed on: a score and an update. */
@State(Scope.Thread)
public class ForestBenchmark {
    private Tick[] ticks;
    private RandomCutForest forest;
    private int step;

    @Setup
    public void start() {
        ticks = Workload.of(Workload.AUTO_LEVEL).ticks();
        forest = RandomCutForest.builder().dimensions(1).randomSeed(1).build();
    }

    @Benchmark
    public double forest() {
        float[] point = {(float) ticks[step++ % ticks.length].values()[0]};
        double score = forest.getAnomalyScore(point);
        forest.update(point);
        return score;
    }
}
