package dev.undercurrent.bench;

import dev.undercurrent.filters.Simulator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** How long {@code fit} takes for each kind of model, from the JVM's start to its exit, on ticks that are simulated from that model. */
final class FitTimes {
    private static final int TICKS = 2000;
    private static final String VOLATILITY = "type: stochastic-volatility, mu: 0, phi: 0.97, sigma: 0.2";

    private FitTimes() {}

    static void print() throws Exception {
        Table.header("model", "its likelihood is", "time for " + TICKS + " ticks");
        print("`local-level`", "exact", "model: {type: local-level, processSd: 0.3, noiseSd: 1}");
        print(
                "`structural` with a season",
                "exact",
                "model: {type: structural, processSd: 0.1, noiseSd: 1, seasons: [{period: 24, harmonics: 4, sd: 0.01}]}");
        print("`poisson-counts`", "by quadrature", "model: {type: poisson-counts, mu: 3, phi: 0.97, sigma: 0.08}");
        print("`stochastic-volatility`", "by quadrature", "model: {" + VOLATILITY + "}");
        print("the same with leverage", "by quadrature", "model: {" + VOLATILITY + ", rho: -0.4}");
        print(
                "the same with `scaleByGap`, and no leverage",
                "simulated",
                "interval: 1s, model: {" + VOLATILITY + ", scaleByGap: true}");
        print("the volatility model as `equations`", "by quadrature", Workload.EQUATIONS);
    }

    /** The ticks come one to three seconds apart, which only a rule with an interval heeds. */
    private static void print(String model, String likelihood, String rule) throws Exception {
        Simulator simulator = new Simulator(Workload.rule(rule), "fit", 1);
        SplittableRandom gaps = new SplittableRandom(1);
        List<String> rows = new ArrayList<>(List.of("time,value"));
        for (long second = 1_700_000_000L; rows.size() <= TICKS; ) {
            int gap = rule.contains("interval") ? gaps.nextInt(1, 4) : 1;
            second += gap;
            rows.add(second + "," + simulator.next()[0] * Math.sqrt(gap));
        }
        Path ticks = Files.write(Files.createTempFile("ticks", ".csv"), rows);
        Path configuration = Files.writeString(Files.createTempFile("pipeline", ".yaml"), "series: [{" + rule + "}]");
        try {
            Table.row(
                    model,
                    likelihood,
                    Table.digits(Commands.command(1, "fit", "--config", configuration, ticks)
                                            .turn(0)
                                    / 1e9) + " s");
        } finally {
            Files.delete(ticks);
            Files.delete(configuration);
        }
    }
}
