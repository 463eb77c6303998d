package dev.undercurrent.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The rows of the speed table that time single steps. A shared machine only ever adds to a time, and does so for many
 * seconds on end, so everything is timed in turn, several times over, and counts its best.
 */
final class StepRows {
    private static final int ROUNDS = 3;

    private final Map<String, Double> nanos = new HashMap<>();

    StepRows() throws RunnerException, IOException, InterruptedException {
        for (int round = 0; round < ROUNDS; round++) {
            timeOurs(round == 0);
            timePeer("sir", 1000);
            timePeer("sir", 10_000);
            timePeer("apf", 1000);
        }
    }

    private void timeOurs(boolean all) throws RunnerException {
        String[] cases = Arrays.stream(StepBenchmark.Case.values())
                .filter(each -> all || each.hasTarget())
                .map(Enum::name)
                .toArray(String[]::new);
        for (RunResult result : new Runner(new OptionsBuilder()
                        .include(StepBenchmark.class.getName())
                        .include(BaselineBenchmark.class.getName())
                        .include(ForestBenchmark.class.getName())
                        .param("name", cases)
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .forks(1)
                        .jvmArgsAppend("-Xms256m", "-Xmx256m")
                        .warmupIterations(3)
                        .warmupTime(TimeValue.milliseconds(500))
                        .measurementIterations(10)
                        .measurementTime(TimeValue.milliseconds(200))
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run()) {
            nanos.merge(
                    Objects.requireNonNullElse(
                            result.getParams().getParam("name"),
                            result.getPrimaryResult().getLabel()),
                    result.getPrimaryResult().getStatistics().getMin(),
                    Math::min);
        }
    }

    private void timePeer(String filter, int particles) throws IOException, InterruptedException {
        Peer.nanos(filter, particles).ifPresent(found -> nanos.merge(filter + particles, found, Math::min));
    }

    private double of(String name) {
        return Objects.requireNonNull(nanos.get(name), name);
    }

    void print() {
        faster("bare SIR step, against a scalar loop", "BARE", of("scalar"), 1.5);
        peer("bare SIR step, against nchopin/particles", "BARE", "sir", 1000, 25);
        peer("the same at 10,000 particles", "BARE_10000", "sir", 10_000, 9);
        slower("bare SIR step, against N normal draws and 2N exponentials", "BARE", of("floor"), 2);
        peer("APF step, against nchopin/particles' APF", "BARE_APF", "apf", 1000, 25);
        slower("default step, against the bare step", "DEFAULT", of("BARE"), 4);
        slower("the same model as equations, default step", "EQUATIONS", of("DEFAULT"), 1.5);
        slower("the same model as equations, bare step", "BARE_EQUATIONS", of("BARE"), 1.5);
        faster(
                "CGOMSM step with K = 5, against SIR with 1,500 particles, both bare",
                "BARE_CGOMSM",
                of("BARE_1500"),
                30);
        slower(
                "default step at N = 100,000, against ten at N = 10,000",
                "DEFAULT_100000",
                10 * of("DEFAULT_10000"),
                1.5);
        slower("grid step with 32 nodes, against SIR, both bare", "BARE_GRID", of("BARE"), 0.2);
        slower("amortized step, against SIR, both bare", "BARE_AMORTIZED", of("BARE"), 0.25);
        Table.atMost("`auto-level` step with all three seasons and events", of("AUTO_LEVEL") / 1e3, 3, " µs", "");
        faster("the same, against Random Cut Forest", "AUTO_LEVEL", of("forest"), 10);
        slower(
                "default step on the four-dimensional tracking model, against the one-dimensional",
                "TRACKING",
                of("DEFAULT"),
                4);
        Table.row("CGOMSM step with its interval and PIT", Table.micros(of("CGOMSM")), "", "");

        Table.row("step with `variance: paris`", Table.micros(of("PARIS_VARIANCE")), "", "");
        long start = System.nanoTime();
        Workload.rule(Workload.CGOMSM);
        Table.row("learning a CGOMSM with K = 5", Table.digits((System.nanoTime() - start) / 1e9) + " s", "", "");
    }

    private void faster(String what, String name, double other, double target) {
        Table.atLeast(what, other / of(name), target, "× as fast", both(name, other));
    }

    private void slower(String what, String name, double other, double target) {
        Table.atMost(what, of(name) / other, target, "× the time", both(name, other));
    }

    private String both(String name, double other) {
        return Table.micros(of(name)) + ", " + Table.micros(other);
    }

    private void peer(String what, String name, String filter, int particles, double target) {
        Peer.row(
                what,
                of(name),
                nanos.containsKey(filter + particles)
                        ? OptionalDouble.of(of(filter + particles))
                        : OptionalDouble.empty(),
                target);
    }
}
