package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.serdes.internal.output.ParsedEstimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code fit} and {@code smooth}, through the command line. */
class HistoryCommandsTest {
    private static final String VOLATILITY = "{type: stochastic-volatility, mu: -9, phi: 0.9, sigma: 0.4";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static String succeed(Object... arguments) {
        Commands.Result result = Commands.run(arguments);
        assertThat(result.code()).as(result.err()).isZero();
        return result.out();
    }

    private Path simulated(String rules, int steps) throws IOException {
        return file("ticks.csv", succeed("simulate", "-c", file("truth.yaml", rules), "--steps", steps, "--seed", 1));
    }

    /** Each value of a key, outside the comments. */
    private static List<Double> values(String yaml, String key) {
        return Pattern.compile(key + ": (-?[\\d.e-]+)")
                .matcher(yaml.replaceAll("#.*", ""))
                .results()
                .map(match -> Double.valueOf(match.group(1)))
                .toList();
    }

    /** The root mean square distance of the first component's estimates from the truth. */
    private static double error(String estimates, Path ticks) throws IOException {
        List<String> rows = Files.readAllLines(ticks);
        List<String> lines = estimates.lines().toList();
        assertThat(lines).hasSize(rows.size() - 1);
        double squares = 0;
        for (int t = 0; t < lines.size(); t++) {
            double mean = ParsedEstimate.read(lines.get(t).getBytes(UTF_8))
                    .state()
                    .values()
                    .iterator()
                    .next()
                    .mean();
            squares += Math.pow(mean - Double.parseDouble(rows.get(t + 1).split(",", -1)[3]), 2);
        }
        return Math.sqrt(squares / lines.size());
    }

    @Test
    void smoothRunsTheModelThatFilterDoesAndHalvesItsSquaredError() throws IOException {
        Path ticks = simulated("series: [{model: {type: local-level, processSd: 0.2, noiseSd: 1}}]", 3000);
        String filtered = succeed("filter", ticks);
        String smoothed = succeed("smooth", ticks);

        assertThat(error(smoothed, ticks) / error(filtered, ticks)).isCloseTo(Math.sqrt(0.55), within(0.06));
        assertThat(smoothed.lines().skip(2999))
                .containsExactlyElementsOf(filtered.lines().skip(2999).toList());
    }

    @Test
    void perSeriesGivesEachItsOwnRuleAndKeepsThePooledOne() throws IOException {
        Path ticks = simulated(
                "series: [{match: a, model: {type: local-level, processSd: 0.3, noiseSd: 1}}, {match: b, model: {type: local-level, processSd: 3, noiseSd: 10}}]",
                1000);

        String fitted = succeed("fit", "--per-series", ticks);

        assertThat(values(fitted, "noiseSd"))
                .satisfiesExactly(
                        a -> assertThat(a).isCloseTo(1, within(0.1)),
                        b -> assertThat(b).isCloseTo(10, within(1.0)),
                        pooled -> assertThat(pooled).isCloseTo(Math.sqrt(50.5), within(0.8)));
        assertThat(succeed("filter", "-c", file("fitted.yaml", fitted), ticks).lines())
                .hasSize(2000);
    }

    @Test
    void pmmhAgreesWithTheMaximumOnALongSeries() throws IOException {
        Path ticks = simulated("series: [{model: {type: local-level, processSd: 0.5, noiseSd: 1}}]", 1000);

        String sampled = succeed("fit", "--method", "pmmh", "--draws", 1000, ticks);

        assertThat(sampled).contains("posterior from 1000 draws");
        assertThat(values(sampled, "noiseSd").get(0))
                .isCloseTo(values(succeed("fit", ticks), "noiseSd").get(0), within(0.015));
    }

    @Test
    void aCgomsmFromKnownStatesIsSavedAndIsLearnedAgainByALaterFit() throws IOException {
        Path ticks = simulated("series: [{model: " + VOLATILITY + "}}]", 3000);
        Path start = file(
                "start.yaml",
                "series: [{model: " + VOLATILITY.replace("-9", "0")
                        + "}, filter: {type: cgomsm, regimes: 3, iterations: 5}}]");
        Path weights = folder.resolve("weights.json");

        String learned = succeed("fit", "-c", start, "--states", "true.logVariance", "--save", weights, ticks);

        assertThat(learned).contains(weights.toString());
        Path config = file("learned.yaml", learned);
        double exact = error(
                succeed(
                        "filter",
                        "-c",
                        file("exact.yaml", "series: [{filter: grid, model: " + VOLATILITY + "}}]"),
                        ticks),
                ticks);
        assertThat(error(succeed("filter", "-c", config, ticks), ticks)).isLessThan(1.15 * exact);

        Path calmer = simulated("series: [{model: " + VOLATILITY.replace("-9", "-14") + "}}]", 600);
        String refitted = succeed("fit", "-c", config, calmer);
        assertThat(refitted).contains("learned again");
        assertThat(error(succeed("filter", "-c", file("refitted.yaml", refitted), calmer), calmer))
                .isLessThan(1.3 * exact);
    }

    @ParameterizedTest
    @CsvSource({"-0.8, rho is kept, 1", "0, rho is left out, 0"})
    void aNamedModelGetsLeverageIfTheDataSupportItAndAFilterThatSuitsIt(double rho, String says, int count)
            throws IOException {
        Path ticks = simulated("series: [{transform: log-return, model: " + VOLATILITY + ", rho: " + rho + "}}]", 400);

        String fitted = succeed("fit", "--model", "stochastic-volatility", ticks);

        assertThat(fitted).contains(says, "type: grid");
        assertThat(values(fitted, "rho")).hasSize(count).allMatch(found -> Math.abs(found - rho) < 0.25);
    }

    @Test
    void aFitNamesAWildRowByItsLineInAFileThatRunsBackwards() throws IOException {
        List<String> rows = new ArrayList<>(Files.readAllLines(
                simulated("series: [{model: {type: local-level, processSd: 0.5, noiseSd: 1}}]", 200)));
        Collections.reverse(rows.subList(1, rows.size()));
        rows.set(41, rows.get(41).replaceFirst("Z,[^,]*", "Z,99999"));

        assertThat(succeed("fit", Files.write(folder.resolve("backwards.csv"), rows)))
                .contains("cannot explain at line 42.");
    }

    @Test
    void aFitStopsWhenOneSeriesHoldsReturnsAndNotPrices() {
        String rows = IntStream.range(0, 1000)
                .mapToObj(t -> t % 10 == 0 ? "b," + Math.sin(t) : "a," + (100 + Math.sin(t)))
                .collect(Collectors.joining("\n"));

        Commands.Result result = Commands.pipe("series,value\n" + rows, "fit", "--model", "stochastic-volatility", "-");

        assertThat(result.code()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("in the series \"b\"", "--transform none");
    }
}
