package dev.undercurrent.bench;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.series.Tracker;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One step of one series. */
@State(Scope.Thread)
public class StepBenchmark {
    private static final String ALONE = Workload.VOLATILITY + ", smoothing: none, variance: none, filter: ";

    /** What is timed. A bare step gives the mean, the standard deviation and the likelihood. */
    public enum Case {
        BARE(ALONE + "sir", true),
        BARE_1500(ALONE + "{particles: 1500}", true),
        BARE_10000(ALONE + "{particles: 10000}", true),
        BARE_APF(ALONE + "apf", true),
        BARE_CGOMSM(Workload.CGOMSM, true),
        BARE_AMORTIZED(ALONE + "amortized", true),
        BARE_GRID(ALONE + "{type: grid, nodes: 32}", true),
        BARE_EQUATIONS(Workload.EQUATIONS + ", smoothing: none, variance: none", true),
        DEFAULT(Workload.VOLATILITY, false),
        EQUATIONS(Workload.EQUATIONS, false),
        DEFAULT_10000(Workload.VOLATILITY + ", filter: {particles: 10000}", false),
        DEFAULT_100000(Workload.VOLATILITY + ", filter: {particles: 100000}", false),
        CGOMSM(Workload.CGOMSM, false),
        TRACKING(Workload.TRACKING, false),
        AUTO_LEVEL(Workload.AUTO_LEVEL, false),
        PARIS_VARIANCE(Workload.VOLATILITY + ", variance: paris", false);

        private final String settings;
        private final boolean bare;

        Case(String settings, boolean bare) {
            this.settings = settings;
            this.bare = bare;
        }

        boolean hasTarget() {
            return this != CGOMSM && this != PARIS_VARIANCE;
        }
    }

    @Param
    public Case name = Case.BARE;

    private Workload workload;
    private Tracker tracker;
    private int step;

    @Setup
    public void start() {
        workload = Workload.of(name.settings);
        tracker = workload.tracker(name.bare);
    }

    @Benchmark
    public Report step() {
        if (step == workload.ticks().length) {
            // A target would otherwise have to jump back to where it began.
            tracker.forget();
            step = 0;
        }
        return tracker.step(workload.ticks()[step++]);
    }
}
