package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredRule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Stores that released versions wrote. A fixture's lines are its configuration, the estimate that came next, and the
 * records in Base64. Never change one: for a new format or filter, add one by running with {@code -Dfixtures=FOLDER}.
 */
class FixturesTest {
    private static final Path FOLDER = Path.of("src/test/resources");
    private static final String LEVEL = "model: {type: local-level, processSd: 1, noiseSd: 2}";
    private static final String COUNTS = "model: {type: poisson-counts, mu: 1, phi: 0.8, sigma: 0.3}";
    private static final String LAGGED = "smoothing: {lag: 2}";
    private static final String JUMPS =
            "model: {type: switching-linear, transition: 0.5, processCovariance: 1, observation: 1, noiseCovariance: 1, switching: [[0.9, 0.1], [0.1, 0.9]], regimes: [{}, {transitionOffset: 2}]}";

    private static final Map<String, List<String>> RULES = Map.ofEntries(
            Map.entry("sir", List.of(LEVEL, "filter: {particles: 100}, interval: 1s, grace: 3s", LAGGED)),
            Map.entry("guided", List.of(COUNTS, "filter: {type: guided, particles: 60}, variance: chan-lai")),
            Map.entry(
                    "apf",
                    List.of(
                            COUNTS,
                            "filter: {type: apf, particles: 30}, variance: {type: paris, smoothed: true}",
                            LAGGED)),
            Map.entry("sqmc", List.of(LEVEL, "filter: {type: sqmc, particles: 64}, transform: difference")),
            Map.entry("isir", List.of(COUNTS, "filter: {type: isir, particles: 60, reweighted: true}")),
            Map.entry(
                    "online-em",
                    List.of(
                            "model: local-level, learning: online-em, filter: {particles: 60}, variance: {type: fixed-lag, lag: 2}")),
            Map.entry(
                    "all-parameters",
                    List.of("model: local-level, learning: {fixed: [noiseSd]}, filter: {particles: 60}")),
            Map.entry("window-ticks", List.of(JUMPS, "filter: switching-kalman", LAGGED)),
            Map.entry(
                    "rnn",
                    List.of(
                            "filter: {particles: 60}, model: {type: rnn, weights: {version: 1, inputs: 0, layers: [{weights: [[0.5]], bias: [0.1]}], output: {weights: [[1]], bias: [0]}, outputMean: [3], outputScale: [3], processCovariance: 0.2, noiseCovariance: 1}}")),
            Map.entry("kalman", List.of(LEVEL, "filter: kalman", LAGGED)),
            Map.entry(
                    "structural",
                    List.of(
                            "model: {type: structural, processSd: 1, noiseSd: 2, seasons: [{period: 5, harmonics: 2, sd: 0.1}]}")),
            Map.entry(
                    "structural-window",
                    List.of(
                            "model: {type: structural, processSd: 1, noiseSd: 2, seasons: [{period: 5, harmonics: 1, sd: 0.1}]}",
                            LAGGED)),
            Map.entry(
                    "spans",
                    List.of(
                            "model: {type: stochastic-volatility, mu: 1, phi: 0.9, sigma: 0.3, scaleByGap: true}, filter: gauss-hermite, transform: difference, interval: 2s")),
            Map.entry("angle", List.of(LEVEL, "filter: switching-kalman, transform: angle", LAGGED)),
            Map.entry("kalman-bank", List.of("model: auto-level")),
            Map.entry("kalman-bank-parts", List.of("model: auto-level, events: {above: 1, silence: 1h}")),
            Map.entry("switching-kalman", List.of(JUMPS, "filter: switching-kalman", LAGGED)),
            Map.entry("variational", List.of(JUMPS, "filter: variational")),
            Map.entry(
                    "smc2",
                    List.of(
                            "model: local-level, prior: {processSd: 'gamma(4, 4)', noiseSd: 'gamma(4, 2)'}, learning: {type: smc2, particles: 10, window: 16}")),
            Map.entry(
                    "deep-chain",
                    List.of(
                            "filter: forward, model: {type: markov-chain, mean: [2], sd: [1], transition: [[1]], hidden: 1, weights: {centre: 1, scale: 2, hidden: {weights: [[1]], bias: [0.2]}, output: {weights: [[1, 0.3, 0.1]], bias: [0, 0, 0]}}}")),
            Map.entry("kinship", List.of(LEVEL, "filter: {particles: 60, essThreshold: 1}")),
            Map.entry("rbpf", List.of(JUMPS, "filter: {type: rbpf, particles: 8}")),
            Map.entry("gauss-hermite", List.of(COUNTS, "filter: gauss-hermite")),
            Map.entry("grid", List.of(COUNTS, "filter: {type: grid, nodes: 16}", LAGGED)),
            Map.entry(
                    "forward",
                    List.of(
                            "model: {type: markov-chain, mean: [2, 4], sd: [1, 1], transition: [[0.8, 0.2], [0.2, 0.8]]}, filter: forward",
                            LAGGED)),
            Map.entry(
                    "cgomsm",
                    List.of(COUNTS, "filter: {type: cgomsm, regimes: 2, samples: 2000, iterations: 4}", LAGGED)),
            Map.entry("amortized", List.of(COUNTS, "filter: {type: amortized, iterations: 50}", LAGGED)),
            Map.entry(
                    "kalman-bank-ahead",
                    List.of("model: auto-level, events: {above: 20, within: 6h}, forecast: {steps: 30}")),
            Map.entry("incidents", List.of("model: auto-level, events: {above: 40}")),
            Map.entry("kalman-bank-seasons", List.of("model: auto-level, events: {above: 24, silence: 1d}")),
            Map.entry(
                    "smc2-samplers",
                    List.of(
                            "model: local-level, prior: {processSd: 'gamma(4, 4)', noiseSd: 'gamma(4, 2)'}, learning: {type: smc2, particles: 10, window: 12}")),
            Map.entry(
                    "smc2-particles",
                    List.of(
                            COUNTS,
                            "prior: {sigma: 'gamma(4, 10)'}, filter: {particles: 10}, learning: {type: smc2, particles: 11}")),
            Map.entry(
                    "fixed-lag-kinship",
                    List.of(LEVEL, "filter: {particles: 100}, variance: {type: fixed-lag, lag: 2}")),
            Map.entry(
                    "structural-diffuse",
                    List.of(
                            "model: {type: structural, processSd: 1, noiseSd: 2, seasons: [{period: 48, harmonics: 12, sd: 0.1}]}")),
            Map.entry("joint-bank", List.of("model: {type: auto-joint, values: [x, y], covariance: true}")),
            Map.entry("windows", List.of(LEVEL, "filter: kalman, grace: 1s")),
            Map.entry("group", List.of(LEVEL, "filter: kalman")),
            Map.entry("whole-ticks", List.of(LEVEL, "filter: {particles: 100}, grace: 3s")));

    /** The further sections of some fixtures. The tick that comes next closes a window that was open. */
    private static final Map<String, String> SECTIONS = Map.of(
            "windows.txt", ", windows: [{every: 4s, take: [p50, mean, first], grace: 7s}]",
            "group.txt", ", groups: [{name: g, values: [a], every: 2s, grace: 3s, maxAge: 1m}]");

    /**
     * The ticks that a fixture has taken.
     *
     * @param tick gives each by its number, and the one that comes next too
     * @param silence the time that passes after the last, which releases any ticks that are held for less
     */
    private record Feed(int ticks, IntFunction<String> tick, Duration silence) {
        static final Feed USUAL = new Feed(23, step -> Harness.tick(step, 1 + step * 7 % 5), Duration.ZERO);

        /** Three weeks of hours with a daily shape, which is enough to learn the day and to start on the week. */
        static final Feed HOURLY = new Feed(
                21 * 24 + 3,
                step -> Harness.tick(3600L * step, Math.abs(step % 24 - 12) * 2 + step * 7 % 5 / 4.0),
                Duration.ZERO);

        /** Hours with one spike, which end in the middle of another. The next is back to normal. */
        static final Feed TROUBLED = new Feed(
                120,
                step -> Harness.tick(3600L * step, (step == 60 || (step > 100 && step < 120) ? 80 : 10) + step * 7 % 5),
                Duration.ZERO);

        /** Ticks with every part that a tick can have. Their sequence numbers come in runs of five. */
        static final Feed WHOLE = new Feed(
                21,
                step -> USUAL.tick
                        .apply(step)
                        .replace("}", ", \"noise\": 1.5, \"inputs\": [4], \"sequence\": " + (step + step / 5) + "}"),
                Duration.ofSeconds(10));

        /** Two values that agree until shortly before the end, so that an incident with blame is open. */
        static final Feed JOINT = new Feed(
                300,
                step -> Harness.tick(
                        step,
                        "[" + step * 7 % 5 + ", " + (step * 7 % 5 + step % 3 / 10.0 + (step > 290 ? 3 : 0)) + "]"),
                Duration.ZERO);

        static Feed of(Path fixture) {
            return Map.of(
                            "joint-bank.txt",
                            JOINT,
                            "kalman-bank-seasons.txt",
                            HOURLY,
                            "kalman-bank-ahead.txt",
                            HOURLY,
                            "whole-ticks.txt",
                            WHOLE,
                            "incidents.txt",
                            TROUBLED)
                    .getOrDefault(fixture.getFileName().toString(), USUAL);
        }

        void send(Harness harness, int from, int to) {
            IntStream.range(from, to)
                    .forEach(step ->
                            harness.send("a", tick.apply(step), TickHeaders.header(TickHeaders.STANDARD, true)));
            harness.pass(silence);
        }

        /** The estimate of the tick that comes next. */
        String next(Harness harness) {
            harness.estimates();
            send(harness, ticks, ticks + 1);
            return harness.estimates().get(0);
        }
    }

    @BeforeAll
    static void writeAnyThatAreAskedFor() {
        String target = System.getProperty("fixtures");
        if (target != null) {
            RULES.forEach(
                    (name, rule) -> write(FOLDER.resolve(target).resolve(name + ".txt"), String.join(", ", rule)));
        }
    }

    static List<Path> fixtures() throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER)) {
            return files.filter(file -> file.toString().endsWith(".txt"))
                    .sorted()
                    .toList();
        }
    }

    private static void write(Path file, String rule) {
        // Effective settings hold what was learned, so the fixture has those formats too.
        Rule built = Configuration.parse("fixture", "series: [{" + rule + "}]", Map.of())
                .rules(Progress.SILENT)
                .all()
                .get(0);
        String yaml = "series: [" + new String(new StoredRule(built).json(), UTF_8) + "]";
        String sections = SECTIONS.get(file.getFileName().toString());
        yaml = sections == null ? yaml : "{" + yaml + sections + "}";
        // With no cache, every eighth tick leaves a snapshot. A large state would otherwise be stored as a new series
        // and a tail.
        try (Harness harness = new Harness(sections == null ? yaml + "\nlimits: {cache: 0}" : yaml)) {
            Feed feed = Feed.of(file);
            feed.send(harness, 0, feed.ticks);
            List<String> lines = new ArrayList<>();
            harness.stored()
                    .forEach((key, value) -> lines.add(Base64.getEncoder().encodeToString(key.get()) + " "
                            + Base64.getEncoder().encodeToString(value)));
            lines.addAll(0, List.of(yaml, feed.next(harness)));
            Files.createDirectories(file.getParent());
            if (!Files.exists(file)) {
                Files.write(file, lines);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<Bytes, byte[]> records(Path fixture) throws IOException {
        return Files.readAllLines(fixture).stream()
                .skip(2)
                .map(line -> line.split(" ", 2))
                .collect(Collectors.toMap(
                        parts -> Bytes.wrap(Base64.getDecoder().decode(parts[0])),
                        parts -> Base64.getDecoder().decode(parts[1])));
    }

    @Test
    void everyFilterHasOne() throws IOException {
        assertThat(fixtures().stream().map(file -> file.getFileName().toString().replace(".txt", "")))
                .containsAll(FilterTypes.names());
    }

    /** A snapshot of a series that has had no tick holds no filter, so a fixture's name alone does not show what it holds. */
    @ParameterizedTest
    @CsvSource({
        "kalman-bank-seasons, parts",
        "kalman-bank-ahead, ahead",
        "kalman-bank-ahead, calendar",
        "incidents, detectors",
        "incidents, incidents",
        "joint-bank, blame",
        "joint-bank, covariance",
        "kalman-bank-seasons, events",
        "smc2-samplers, smc2 10 12",
        "smc2-particles, smc2 11",
        "fixed-lag-kinship, fixed-lag 2 kinship"
    })
    void itsSnapshotHoldsTheSectionThatItIsKeptFor(String name, String section) throws IOException {
        byte[] snapshot = records(FOLDER.resolve("format-1").resolve(name + ".txt"))
                .get(Bytes.wrap(StoredFormat.key(StoredFormat.Kind.SNAPSHOT, 0, "a")));
        assertThat(new String(snapshot, ISO_8859_1)).contains(section);
    }

    @Test
    void theSequenceNumbersThatWereSeenAreStillRepeats() throws IOException {
        Path fixture = FOLDER.resolve("format-1/whole-ticks.txt");
        try (Harness harness = new Harness(Files.readAllLines(fixture).get(0), records(fixture))) {
            // The first is in the snapshot, and the second in the tail.
            Feed.WHOLE.send(harness, 2, 3);
            Feed.WHOLE.send(harness, 20, 21);
            assertThat(harness.rejections())
                    .extracting(rejection -> Harness.header(rejection, TickHeaders.REASON))
                    .containsExactly("duplicate", "duplicate");
        }
    }

    @Test
    void incidentsThatWereOpenAreClosedOnceTheSeriesIsBack() throws IOException {
        Path fixture = FOLDER.resolve("format-1/incidents.txt");
        String yaml = Files.readAllLines(fixture).get(0) + "\ntopics: {incidents: incidents}";
        try (Harness harness = new Harness(yaml, records(fixture))) {
            Feed.TROUBLED.send(harness, 120, 130);
            assertThat(harness.incidents())
                    .map(record -> Harness.fields(record.value()))
                    .map(fields -> fields.get("kind") + " " + fields.get("reason") + " " + fields.get("startedAt"))
                    .hasSize(2)
                    .contains("anomaly recovered 2023-11-19T03:13:20Z");
        }
    }

    @Test
    void aDetectorOfTheOlderLayoutFindsASpikeAtOnceAndNothingInUsualTicks() throws IOException {
        Path fixture = FOLDER.resolve("format-1/kalman-bank-seasons.txt");
        String yaml = Files.readAllLines(fixture).get(0);
        int next = Feed.HOURLY.ticks;
        try (Harness harness = new Harness(yaml, records(fixture))) {
            harness.send("a", Harness.tick(3600L * next, -50), TickHeaders.header(TickHeaders.STANDARD, true));
            assertThat(harness.estimates()).singleElement().asString().contains("anomaly");
        }
        try (Harness harness = new Harness(yaml, records(fixture))) {
            Feed.HOURLY.send(harness, next, next + 200);
            assertThat(harness.estimates()).hasSize(200).noneMatch(estimate -> estimate.contains("anomaly"));
        }
    }

    /** A later release may draw other random numbers, so Monte Carlo results need only be close. */
    @ParameterizedTest
    @MethodSource("fixtures")
    void theSeriesGoesOnWhereItStopped(Path fixture) throws IOException {
        List<String> lines = Files.readAllLines(fixture);
        try (Harness harness = new Harness(lines.get(0), records(fixture))) {
            Map<String, String> expected = Harness.fields(lines.get(1));
            Map<String, String> found = Harness.fields(Feed.of(fixture).next(harness));
            assertThat(found)
                    .containsKeys(expected.keySet().toArray(String[]::new))
                    .containsEntry("step", expected.get("step"))
                    .containsEntry("status", "ok");
            if (fixture.endsWith("kalman-bank.txt")) {
                assertCarriedOver(found, expected);
                return;
            }
            double tolerance = lines.get(0).contains("particles") ? 1 : 1e-6;
            expected.forEach((field, value) -> {
                if (field.matches("logLikelihood|elbo|.*\\.(mean|sd|average)|regimes.*|parameters.*")) {
                    assertThat(Double.parseDouble(found.get(field)))
                            .as(field)
                            .isCloseTo(Double.parseDouble(value), within(tolerance));
                }
            });
        }
    }

    /** That state has the plain walks alone. The filter has more parts, so it must go on from there, but not to the same digits. */
    private static void assertCarriedOver(Map<String, String> found, Map<String, String> expected) {
        double sd = Double.parseDouble(expected.get("state.level.sd"));
        Map.of("state.level.mean", sd / 4, "state.level.sd", sd / 4, "parameters.noiseSd", sd / 4, "logLikelihood", 2.0)
                .forEach((field, tolerance) -> assertThat(Double.parseDouble(found.get(field)))
                        .as(field)
                        .isCloseTo(Double.parseDouble(expected.get(field)), within(tolerance)));
    }
}
