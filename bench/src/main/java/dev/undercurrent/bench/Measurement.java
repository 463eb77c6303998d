package dev.undercurrent.bench;

import static dev.undercurrent.bench.Schedule.CALL;
import static dev.undercurrent.bench.Schedule.COMMAND;
import static dev.undercurrent.bench.Schedule.COUNT;
import static dev.undercurrent.bench.Schedule.MANY_SERIES;
import static dev.undercurrent.bench.Schedule.PIPELINE;
import static dev.undercurrent.bench.Schedule.STEP;
import static dev.undercurrent.bench.TickFeed.Naming.KEY;
import static dev.undercurrent.bench.Workload.CGOMSM;
import static dev.undercurrent.bench.Workload.KALMAN;
import static dev.undercurrent.bench.Workload.VOLATILITY;

import dev.undercurrent.bench.TickFeed.Naming;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Everything that a {@link Worker} can measure. Each figure is a cost: nanoseconds, or bytes for those that are counted. */
@SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
enum Measurement implements Subject {
    FILTER_MOMENTS(COMMAND, () -> Commands.filter(VOLATILITY, Commands.MOMENTS, 2_000_000)),
    FILTER_10000(COMMAND, () -> Commands.filter(particles(10_000), Commands.MOMENTS, 300_000)),
    FILTER_DEFAULT(COMMAND, () -> Commands.filter(VOLATILITY, "", 1_000_000)),
    FILTER_STRUCTURAL(COMMAND, () -> Commands.filter(Workload.STRUCTURAL, "fields: [state.signal]", 2_000_000)),
    FORECAST(COMMAND, Commands::forecast),
    SMC2(CALL, Steps::smc2),

    BARE(STEP, () -> bare(VOLATILITY)),
    BARE_1500(STEP, () -> bare(particles(1500))),
    BARE_10000(STEP, () -> bare(particles(10_000))),
    BARE_APF(STEP, () -> bare(VOLATILITY + ", filter: apf")),
    BARE_AMORTIZED(STEP, () -> bare(VOLATILITY + ", filter: amortized")),
    BARE_GRID(STEP, () -> bare(VOLATILITY + ", filter: {type: grid, nodes: 32}")),
    BARE_CGOMSM(STEP, () -> Steps.of(CGOMSM, false)),
    BARE_EQUATIONS(STEP, () -> bare(Workload.EQUATIONS)),
    DEFAULT(STEP, () -> Steps.of(VOLATILITY, true)),
    DEFAULT_10000(STEP, () -> Steps.of(particles(10_000), true)),
    DEFAULT_100000(STEP, () -> Steps.of(particles(100_000), true)),
    EQUATIONS(STEP, () -> Steps.of(Workload.EQUATIONS, true)),
    FULL_CGOMSM(STEP, () -> Steps.of(CGOMSM, true)),
    TRACKING(STEP, () -> Steps.of(Workload.TRACKING, true)),
    AUTO_LEVEL(STEP, () -> Steps.of(Workload.AUTO_LEVEL, true)),
    AUTO_JOINT(STEP, () -> Steps.of(Workload.AUTO_JOINT, true)),
    PARIS_VARIANCE(STEP, () -> Steps.of(VOLATILITY + ", variance: paris", true)),
    LEARN_CGOMSM(CALL, () -> Work.repeating(1, () -> Workload.rule(CGOMSM))),
    SCALAR(STEP, () -> Steps.through(Workload.of(VOLATILITY), new Baselines()::scalar)),
    DRAWS(STEP, () -> Work.repeating(1, new Baselines()::floor)),
    FOREST(STEP, Steps::forest),

    HEAP(COUNT, () -> millis -> new InProcess().heapPerSeries()),
    ALLOCATION(COUNT, () -> millis -> new InProcess().allocationPerStep(true)),
    GARBAGE(COUNT, () -> millis -> new InProcess().allocationPerStep(false)),
    ONE_THREAD(MANY_SERIES, () -> new InProcess().stepping(1)),
    TWO_THREADS(MANY_SERIES, () -> new InProcess().stepping(2)),

    PASS_THROUGH(PIPELINE, () -> new Pipeline(null, KEY, 2000).backlog(300_000)),
    KEYED_CGOMSM(PIPELINE, () -> new Pipeline(CGOMSM, KEY, 2000).backlog(140_000)),
    KEYED_KALMAN(PIPELINE, () -> new Pipeline(KALMAN, KEY, 2000).backlog(180_000)),
    KEYED_500000(PIPELINE, () -> new Pipeline(KALMAN, KEY, 500_000).backlog(100_000)),
    UNCONFIGURED(PIPELINE, () -> new Pipeline(Workload.AUTO_LEVEL, KEY, 2000).backlog(70_000)),
    UNCONFIGURED_100000(PIPELINE, () -> new Pipeline(Workload.AUTO_LEVEL, KEY, 100_000).backlog(40_000)),
    KEYED_DEFAULT(PIPELINE, () -> new Pipeline(VOLATILITY, KEY, 2000).backlog(24_000)),
    KEYED_20000(PIPELINE, () -> new Pipeline(VOLATILITY, KEY, 20_000).backlog(18_000)),
    BARS(PIPELINE, () -> Pipeline.ofBars(Workload.AUTO_LEVEL, 2000).backlog(300_000)),
    PLAIN_BARS(PIPELINE, () -> Pipeline.ofBars(null, 2000).backlog(300_000)),
    TELEGRAF(PIPELINE, () -> new Pipeline(KALMAN, Naming.TELEGRAF, 2000).backlog(70_000)),
    REPARTITIONED(PIPELINE, () -> new Pipeline(CGOMSM, Naming.FIELD_AND_KEY, 2000).backlog(90_000)),
    MERGED(PIPELINE, () -> new Pipeline(CGOMSM, Naming.FIELD, 2000).backlog(60_000)),
    LATENCY(PIPELINE, () -> new Pipeline(VOLATILITY, KEY, 2000).latency(12_000)),
    LATENCY_REPARTITIONED(PIPELINE, () -> new Pipeline(CGOMSM, Naming.FIELD_AND_KEY, 2000).latency(5000)),
    LATENCY_MERGED(PIPELINE, () -> new Pipeline(CGOMSM, Naming.FIELD, 2000).latency(5000)),
    ESTIMATE_BYTES(COUNT, () -> millis -> new Pipeline(Workload.AUTO_LEVEL, KEY, 2000).storedPerTick("out")),
    TICK_BYTES(COUNT, () -> millis -> new Pipeline(Workload.AUTO_LEVEL, KEY, 2000).storedPerTick("in")),
    CHANGELOG(COUNT, () -> millis -> new Pipeline(VOLATILITY, KEY, 2000).changelogPerTickAfter(1_000_000));

    final Schedule schedule;
    final Callable<Work> setUp;

    Measurement(Schedule schedule, Callable<Work> setUp) {
        this.schedule = schedule;
        this.setUp = setUp;
    }

    static Measurement named(String name) {
        return Stream.of(values())
                .filter(each -> each.name().equals(name))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException(name + " is not one of " + List.of(values())));
    }

    private static String particles(int count) {
        return VOLATILITY + ", filter: {particles: " + count + "}";
    }

    private static Work bare(String settings) {
        return Steps.of(settings + ", smoothing: none, variance: none", false);
    }

    @Override
    public ProcessBuilder command(List<String> options) throws IOException {
        return on(Worker.CHECKOUT).command(options);
    }

    /** This measurement as the build in a checkout takes it. */
    Subject on(Path checkout) {
        String heap = schedule.equals(STEP) ? "256m" : "3g";
        return options -> Worker.java(checkout, options, heap, Worker.class, name());
    }

    /** Whether it times the product, and is neither a count nor a yardstick that is the same in every build. */
    boolean timesProduct() {
        return !schedule.equals(COUNT)
                && !Set.of(SCALAR, DRAWS, FOREST, PASS_THROUGH, PLAIN_BARS).contains(this);
    }

    boolean needsBroker() {
        return schedule.equals(PIPELINE)
                || Set.of(CHANGELOG, ESTIMATE_BYTES, TICK_BYTES).contains(this);
    }
}
