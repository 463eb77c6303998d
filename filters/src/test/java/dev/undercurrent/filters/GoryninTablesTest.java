package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables 2.1, 2.2 and 2.4 of Gorynin (2017): mean squared errors over 100 runs of 1,000 steps. */
class GoryninTablesTest {
    /** Table, phi, rho, then the paper's figures for K = 2, 3, 5 and 7, and for the particle filter. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "2.1, 0.99, 0, 0.41, 0.27, 0.20, 0.19, 0.18",
        "2.2, 0.5, -0.9, 0.23, 0.22, 0.20, , 0.20",
        "2.4, 0.8, -0.5, 0.52, 0.49, 0.48, , 0.47"
    })
    void noCellIsWorseThanThePapersByMoreThanTwoHundredths(
            String table,
            double phi,
            double rho,
            Double two,
            Double three,
            Double five,
            Double seven,
            Double particles) {
        // The rows of Tables 2.2 and 2.4 with rho = 0 repeat those of Table 2.1.
        String model = "model: {type: stochastic-volatility, mu: 0.5, beta: 0.5, phi: %s, sigma: %s, rho: %s}"
                .formatted(phi, Math.sqrt(1 - phi * phi), rho);
        List<Runs.Sample> samples = IntStream.range(0, 100)
                .mapToObj(run -> Runs.simulate(model, 1000, run))
                .toList();
        Map<String, Double> paper = new LinkedHashMap<>();
        paper.put("filter: {type: cgomsm, regimes: 2}", two);
        paper.put("filter: {type: cgomsm, regimes: 3}", three);
        paper.put("filter: {type: cgomsm, regimes: 5}", five);
        paper.put("filter: {type: cgomsm, regimes: 7}", seven);
        paper.put("filter: {type: sir, particles: 1500}, smoothing: none, variance: none", particles);
        paper.values().removeIf(Objects::isNull);

        Map<String, Double> ours = new LinkedHashMap<>();
        paper.keySet().forEach(filter -> {
            Rule rule = Runs.rule(model, filter);
            ours.put(
                    filter,
                    Runs.mean(
                            100,
                            run -> Runs.squaredError(
                                    Runs.run(
                                            new Series("run " + run, rule),
                                            samples.get(run).values()),
                                    samples.get(run))));
        });
        System.out.println("FIGURE | " + table + " | " + phi + " | " + rho
                + paper.keySet().stream()
                        .map(filter ->
                                String.format(Locale.ROOT, " | %.3f (%.2f)", ours.get(filter), paper.get(filter)))
                        .collect(Collectors.joining())
                + " |");
        paper.forEach(
                (filter, figure) -> assertThat(ours.get(filter)).as(filter).isLessThanOrEqualTo(figure + 0.02));
    }

    @Tag("soak")
    @ParameterizedTest
    @CsvSource({
        "2.1, 0.9, 0, 0.55, 0.49, 0.47, 0.46, 0.46",
        "2.1, 0.8, 0, 0.63, 0.59, 0.58, 0.57, 0.57",
        "2.1, 0.5, 0, 0.72, 0.71, 0.70, 0.70, 0.70",
        "2.2, 0.5, -0.8, 0.36, 0.35, 0.34, , 0.33",
        "2.2, 0.5, -0.5, 0.59, 0.58, 0.58, , 0.57",
        "2.2, 0.5, -0.3, 0.68, 0.67, 0.66, , 0.65",
        "2.4, 0.8, -0.9, 0.22, 0.21, 0.19, , 0.18",
        "2.4, 0.8, -0.8, 0.33, 0.31, 0.29, , 0.29",
        "2.4, 0.8, -0.3, 0.59, 0.55, 0.54, , 0.54"
    })
    void norIsAnyInTheOtherRows(
            String table,
            double phi,
            double rho,
            Double two,
            Double three,
            Double five,
            Double seven,
            Double particles) {
        noCellIsWorseThanThePapersByMoreThanTwoHundredths(table, phi, rho, two, three, five, seven, particles);
    }
}
