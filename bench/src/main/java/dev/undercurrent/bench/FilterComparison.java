package dev.undercurrent.bench;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Each filter's distance from the exact answer, and its time for a whole estimate, on the same ticks. */
final class FilterComparison {
    private FilterComparison() {}

    static void print() throws Exception {
        Table.header("data", "filter", "error", "time per tick");
        compare(
                "volatility",
                Workload.VOLATILITY,
                "type: grid, nodes: 600",
                "type: sir",
                "type: guided",
                "type: apf",
                "type: sqmc",
                "type: isir, reweighted: true",
                "type: grid",
                "type: grid, nodes: 32",
                "type: cgomsm, regimes: 7",
                "type: gauss-hermite",
                "type: amortized");
        String level = "model: {type: local-level, processSd: 1, noiseSd: 0.2, initialMean: 0, initialSd: 1}";
        compare("sharp level", level, "type: kalman", "type: kalman", "type: sir", "type: apf", "type: sqmc");
        compare("jumps", """
                model: {type: switching-linear, switching: [[0.95, 0.05], [0.2, 0.8]], observation: 1, noiseCovariance: 1,
                  regimes: [{transition: 0.95, processCovariance: 0.05}, {transition: 0.5, transitionOffset: 2, processCovariance: 1}]}""", "type: rbpf, particles: 2000", "type: switching-kalman", "type: rbpf", "type: sir");
        compare(
                "discrete states",
                "model: {type: markov-chain, mean: [-1, 1], sd: [1, 1], transition: [[0.9, 0.1], [0.1, 0.9]]}",
                "type: forward",
                "type: forward",
                "type: sir");
    }

    private static Marginal[] run(Rule rule, Tick[] ticks) {
        Series series = new Series("a", rule);
        List<Marginal> found = new ArrayList<>();
        for (Tick tick : ticks) {
            series.accept(
                    tick,
                    estimate -> found.add(estimate.state().values().iterator().next()));
        }
        return found.toArray(Marginal[]::new);
    }

    /** The error is the root mean square distance from the exact mean, in exact posterior standard deviations. */
    private static void compare(String data, String model, String exactFilter, String... filters) throws Exception {
        Workload workload = Workload.of(model + ", filter: {" + exactFilter + "}");
        Marginal[] exact = run(workload.rule(), workload.ticks());
        double spread = Arrays.stream(exact)
                .mapToDouble(distribution -> distribution.sd() * distribution.sd())
                .sum();
        for (String filter : filters) {
            Rule rule = Workload.rule(model + ", filter: {" + filter + "}");
            Marginal[] found = run(rule, workload.ticks());
            Work work = Work.repeating(exact.length, () -> run(rule, workload.ticks()));
            work.turn(1500);
            double squares = IntStream.range(0, exact.length)
                    .mapToDouble(t -> Math.pow(found[t].mean() - exact[t].mean(), 2))
                    .sum();
            Table.row(
                    data,
                    "`" + filter.substring("type: ".length()) + "`",
                    String.format(Locale.ROOT, "%.3f", Math.sqrt(squares / spread)),
                    Table.micros(work.turn(1000)));
        }
    }
}
