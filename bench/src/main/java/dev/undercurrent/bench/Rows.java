package dev.undercurrent.bench;

import static dev.undercurrent.bench.Measurement.*;
import static dev.undercurrent.bench.Measurement.ESTIMATE_BYTES;
import static dev.undercurrent.bench.Measurement.FORECAST;
import static dev.undercurrent.bench.Measurement.TICK_BYTES;
import static dev.undercurrent.bench.Measurement.UNCONFIGURED;
import static dev.undercurrent.bench.Measurement.UNCONFIGURED_100000;
import static dev.undercurrent.bench.Row.Unit.*;
import static dev.undercurrent.bench.Row.Unit.THE_BYTES;
import static dev.undercurrent.bench.Subject.peer;
import static java.lang.Double.NaN;

import java.util.List;
import java.util.Map;

/** The rows of the speed tables, with their targets. */
final class Rows {
    private static final Subject SIR = options -> peer("sir", 1000);
    private static final Subject SIR_10000 = options -> peer("sir", 10_000);
    private static final Subject APF = options -> peer("apf", 1000);
    private static final Subject THEIR_SMC2 =
            options -> peer("smc2", Workload.of(Workload.LEVEL).write(Steps.SMC2_TICKS));
    private static final Subject STATSMODELS =
            options -> peer("structural", Workload.of(Workload.STRUCTURAL).write(10_000));

    private static final Subject HOLT_WINTERS = options -> peer("holt-winters", Commands.hourly());

    private static final List<Row> COMMANDS = List.of(
            new Row("`filter` for moments, against nchopin/particles", FILTER_MOMENTS, SIR, AS_FAST, 20),
            new Row("the same at 10,000 particles", FILTER_10000, SIR_10000, AS_FAST, 9),
            new Row("default `filter`, against nchopin/particles' bare step", FILTER_DEFAULT, SIR, AS_FAST, 10),
            new Row(
                    "`forecast` of 200 hourly series, against statsmodels' Holt–Winters",
                    FORECAST,
                    HOLT_WINTERS,
                    AS_FAST,
                    10),
            new Row("`filter` of 34 states, against statsmodels", FILTER_STRUCTURAL, STATSMODELS, AS_FAST, 2),
            new Row("SMC² in process, against nchopin/particles'", SMC2, THEIR_SMC2, AS_FAST, 15));

    private static final List<Row> STEPS = List.of(
            new Row("bare SIR step, against a scalar loop", BARE, SCALAR, AS_FAST, 1.5),
            new Row("bare SIR step, against nchopin/particles", BARE, SIR, AS_FAST, 25),
            new Row("the same at 10,000 particles", BARE_10000, SIR_10000, AS_FAST, 9),
            new Row("bare SIR step, against N normal draws and 2N exponentials", BARE, DRAWS, THE_TIME, 2),
            new Row("APF step, against nchopin/particles' APF", BARE_APF, APF, AS_FAST, 25),
            new Row("default step, against the bare step", DEFAULT, BARE, THE_TIME, 2.5),
            new Row("the same model as equations, default step", EQUATIONS, DEFAULT, THE_TIME, 1.5),
            new Row("the same model as equations, bare step", BARE_EQUATIONS, BARE, THE_TIME, 1.5),
            new Row("bare CGOMSM step, against SIR with 1,500 particles", BARE_CGOMSM, BARE_1500, AS_FAST, 30),
            new Row("step at N = 100,000, against ten at 10,000", DEFAULT_100000, DEFAULT_10000, TEN_TIMES, 1.5),
            new Row("grid step with 32 nodes, against SIR, both bare", BARE_GRID, BARE, THE_TIME, 0.2),
            new Row("amortized step, against SIR, both bare", BARE_AMORTIZED, BARE, THE_TIME, 0.25),
            new Row("`auto-level` step with all three seasons and events", AUTO_LEVEL, null, MICROS, 5),
            new Row("the same, against Random Cut Forest", AUTO_LEVEL, FOREST, AS_FAST, 10),
            new Row("default step in four dimensions, against one", TRACKING, DEFAULT, THE_TIME, 4),
            new Row("CGOMSM step with its interval and PIT", FULL_CGOMSM, null, MICROS, NaN),
            new Row("step with `variance: paris`", PARIS_VARIANCE, null, MICROS, NaN),
            new Row("learning a CGOMSM with K = 5", LEARN_CGOMSM, null, MILLIS, NaN));

    private static final List<Row> PIPELINES = List.of(
            new Row("heap per series", HEAP, null, KILOBYTES, 64),
            new Row("allocation per step", ALLOCATION, null, BYTES, NaN),
            new Row("the same, beyond the estimate", GARBAGE, null, BYTES, 0),
            new Row("two threads against one, in process", TWO_THREADS, ONE_THREAD, AS_FAST, NaN),
            new Row("CGOMSM pipeline, against a pass-through", KEYED_CGOMSM, PASS_THROUGH, PERCENT, 55),
            new Row("Kalman pipeline with 500,000 series, against 2,000", KEYED_500000, KEYED_KALMAN, PERCENT, 60),
            new Row(
                    "pipeline with no configuration, against the Kalman pipeline",
                    UNCONFIGURED,
                    KEYED_KALMAN,
                    PERCENT,
                    45),
            new Row("the same with 100,000 series, against 2,000", UNCONFIGURED_100000, UNCONFIGURED, PERCENT, 70),
            new Row("its estimates on the broker, against its ticks", ESTIMATE_BYTES, TICK_BYTES, THE_BYTES, 4),
            new Row("keyless Telegraf lines, against keyed single ticks", TELEGRAF, KEYED_KALMAN, PERCENT, 50),
            new Row("default pipeline, against the same steps in process", KEYED_DEFAULT, ONE_THREAD, PERCENT, 80),
            new Row("changelog per tick", CHANGELOG, null, BYTES, 1024),
            new Row("tick to committed estimate, 99th percentile", LATENCY, null, COMMITS, 3),
            new Row("20,000 series against 2,000", KEYED_20000, KEYED_DEFAULT, PERCENT, 80));

    private static final List<Row> MERGE = List.of(
            new Row("CGOMSM backlog, repartitioned, against keyed", REPARTITIONED, KEYED_CGOMSM, PERCENT, NaN),
            new Row("its tick to committed estimate, 99th percentile", LATENCY_REPARTITIONED, null, MILLIS, NaN),
            new Row("CGOMSM backlog, keyless and merged, against keyed", MERGED, KEYED_CGOMSM, PERCENT, NaN),
            new Row("its tick to committed estimate, 99th percentile", LATENCY_MERGED, null, MILLIS, NaN));

    private static final List<Row> WINDOWS = List.of(
            new Row("`auto-joint` step with eight values and events", AUTO_JOINT, null, MICROS, 10),
            new Row("one-minute bars under `auto-level`, against plain windows", BARS, PLAIN_BARS, PERCENT, 70));

    static final Map<String, List<Row>> BY_TABLE =
            Map.of("commands", COMMANDS, "steps", STEPS, "pipelines", PIPELINES, "merge", MERGE, "windows", WINDOWS);

    private Rows() {}

    /** The rows of a table, or those whose own side is a measurement. */
    static List<Row> named(String name) {
        List<Row> table = BY_TABLE.get(name);
        return table != null
                ? table
                : BY_TABLE.values().stream()
                        .flatMap(List::stream)
                        .filter(row -> row.ours() == Measurement.named(name))
                        .toList();
    }
}
