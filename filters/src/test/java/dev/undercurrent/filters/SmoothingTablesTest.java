package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables 2.7 and 2.8 of Gorynin (2017): the smoothers' squared errors, relative to the state's variance. */
class SmoothingTablesTest {
    private static final List<String> SMOOTHERS = List.of(
            "cgomsm, regimes: 2",
            "cgomsm, regimes: 3",
            "cgomsm, regimes: 5",
            "cgomsm, regimes: 7",
            "sir, particles: 500");

    private static void compare(String row, String model, double variance, String figures) {
        double[] paper = Stream.of(figures.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        List<Runs.Sample> samples = IntStream.range(0, 100)
                .mapToObj(run -> Runs.simulate(model, 1000, run))
                .toList();
        double[] ours = SMOOTHERS.parallelStream()
                .mapToDouble(filter -> {
                    Rule rule = Runs.rule(model, "filter: {type: " + filter + "}, variance: none");
                    return Runs.mean(
                                    samples.size(),
                                    run -> Runs.squaredError(Runs.smooth(rule, samples.get(run)), samples.get(run)))
                            / variance;
                })
                .toArray();
        Runs.figure(
                "| %s | %s |",
                row,
                IntStream.range(0, ours.length)
                        .mapToObj(k -> String.format(Locale.ROOT, "%.3f (%.2f)", ours[k], paper[k]))
                        .collect(Collectors.joining(" | ")));
        IntStream.range(0, ours.length)
                .forEach(k -> assertThat(ours[k]).as(SMOOTHERS.get(k)).isLessThanOrEqualTo(paper[k] + 0.03));
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"0.99, 0.005, .40 .21 .16 .16 .16"})
    void proportions(double phi, double c, String figures) {
        compare(
                "2.7 | φ " + phi + ", c " + c,
                "model: {type: dynamic-beta, mu: -2.82, phi: %s, sigma: %s, c: %s}"
                        .formatted(phi, 0.17 * Math.sqrt(1 - phi * phi), c),
                0.17 * 0.17,
                figures);
    }

    @Tag("soak")
    @ParameterizedTest
    @CsvSource({"0.95, 0.005, .38 .32 .31 .29 .29", "0.95, 0.01, .54 .43 .39 .38 .38", "0.99, 0.01, .42 .37 .31 .24 .23"
    })
    void theOtherRowsOfProportions(double phi, double c, String figures) {
        proportions(phi, c, figures);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"-0.9, .23 .21 .20 .20 .19"})
    void volatilityWithLeverage(double rho, String figures) {
        compare(
                "2.8 | ρ " + rho,
                "model: {type: stochastic-volatility, mu: 0.5, beta: 0.5, phi: 0.5, sigma: %s, rho: %s}"
                        .formatted(Math.sqrt(0.75), rho),
                1,
                figures);
    }

    @Tag("soak")
    @ParameterizedTest
    @CsvSource({
        "-0.8, .36 .34 .32 .32 .32",
        "-0.5, .57 .55 .55 .55 .54",
        "-0.3, .65 .63 .62 .62 .62",
        "0, .70 .67 .66 .66 .66"
    })
    void theOtherRowsOfVolatility(double rho, String figures) {
        volatilityWithLeverage(rho, figures);
    }
}
