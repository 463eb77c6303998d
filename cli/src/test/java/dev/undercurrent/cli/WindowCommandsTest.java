package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Status;
import dev.undercurrent.serdes.EstimateSerde;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on the examples of windows and groups. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class WindowCommandsTest {
    private static final Path EXAMPLES = Examples.FOLDER.resolve("windows");

    private Path folder;

    @BeforeAll
    void simulate(@TempDir Path temporary) throws IOException, InterruptedException {
        folder = temporary;
        Examples.simulateWindows(folder);
    }

    private Path data(String name) {
        return folder.resolve(name + ".csv");
    }

    private Commands.Result run(String command, String name, Object... more) {
        Commands.Result result = Commands.run(
                Stream.concat(Stream.of(command, "-c", EXAMPLES.resolve(name + ".yaml"), data(name)), Stream.of(more))
                        .toArray());
        assertThat(result.code()).as(result.err()).isZero();
        return result;
    }

    private List<Estimate> estimates(String command, String name) {
        return run(command, name, "--strict").lines().stream()
                .map(line -> new EstimateSerde().deserializer().deserialize("", line.getBytes(UTF_8)))
                .toList();
    }

    private static List<Estimate> events(List<Estimate> estimates) {
        return estimates.stream()
                .filter(estimate -> !estimate.events().isEmpty())
                .toList();
    }

    private static double volatility(List<Estimate> estimates) {
        return estimates.stream()
                .filter(each -> each.status() == Status.OK)
                .mapToDouble(each -> Math.exp(each.state().get("logVariance").mean() / 2))
                .sorted()
                .skip(estimates.size() / 2)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void barsGiveTheVolatilityOfEachDayWithNoReturnOverANight() {
        List<Estimate> bars = estimates("filter", "bars");
        assertThat(bars)
                .hasSize(3 * 390)
                .filteredOn(bar -> bar.status() == Status.MISSING)
                .map(Estimate::step)
                .containsExactly(0L, 390L, 780L);
        assertThat(volatility(bars.subList(0, 780))).isCloseTo(0.0005, within(0.0001));
        assertThat(volatility(bars.subList(780, 1170))).isCloseTo(0.001, within(0.0002));
    }

    @Test
    void everyCommandSeesTheSamePair() {
        List<Estimate> filtered = estimates("filter", "hedge");
        assertThat(filtered.get(filtered.size() - 1).state().get("ratio").mean())
                .isCloseTo(1.7, within(0.01));
        assertThat(estimates("smooth", "hedge"))
                .map(each -> Arrays.toString(each.observed()) + each.ticks())
                .isEqualTo(filtered.stream()
                        .map(each -> Arrays.toString(each.observed()) + each.ticks())
                        .toList());
        assertThat(run("forecast", "hedge", "--steps", 1).out()).contains("2024-01-09T14:30:00Z");
        assertThat(run("evaluate", "hedge").out()).isNotBlank();
    }

    @Test
    void fitKeepsTheWindowsInTheConfigurationThatItPrints() throws IOException {
        Path config = Files.writeString(
                folder.resolve("start.yaml"),
                "input: {series: symbol, value: price}\ngroups: [{name: pair, values: [AAA], inputs: [BBB], every: 1m}]\n"
                        + "series: [{model: {type: equations, parameters: {sd: 1}, initial: 'r ~ normal(1, 1)', transition: \"r' ~ normal(r, 0.0005)\", observation: 'y ~ normal(r * BBB, sd)'}, filter: kalman}]");
        Commands.Result fitted = Commands.run("fit", "-c", config, data("hedge"));
        assertThat(fitted.out()).contains("groups:", "group: pair").containsPattern("sd: 0\\.(19|20|21)");
        assertThat(Commands.run("check", "-c", Files.writeString(config, fitted.out()))
                        .out())
                .contains("# groups[0]: AAA is the value, and BBB the input, of \"pair\" every 1m");
    }

    @Test
    void aServiceThatStopsIsAnIncident() {
        assertThat(events(estimates("filter", "requests")))
                .anyMatch(each -> each.series().equals("checkout.latency.count")
                        && each.step() == 600
                        && each.ticks().equals(OptionalLong.of(0)));
    }

    @ParameterizedTest
    @CsvSource({"machine, pump{site=north}, current, 2030", "thermometers, room, t2, 3000"})
    void oneIncidentBlamesTheFaultySensor(String name, String series, String sensor, long latest) throws IOException {
        assertThat(events(estimates("filter", name))).singleElement().satisfies(event -> {
            assertThat(event.series()).isEqualTo(series);
            assertThat(event.step()).isBetween(2000L, latest);
            assertThat(event.blame().get(0).name()).isEqualTo(sensor);
        });
        Path incidents = folder.resolve(name + ".incidents");
        assertThat(run("filter", name, "--incidents", incidents, "--format", "csv")
                        .lines()
                        .get(0))
                .endsWith(",ticks,partial");
        assertThat(Files.readAllLines(incidents))
                .isNotEmpty()
                .allMatch(line -> line.contains("\"blame\":[{\"name\":\"" + sensor));
    }

    @Test
    void initProposesWindowsForRequestsAndFastTradesButNotForSlowSensors() {
        assertThat(Commands.run("init", data("requests")).out())
                .contains("take: [count, p50, p99]", "take: share", "atLeast: 500");
        assertThat(Commands.run("init", data("machine")).out()).doesNotContain("windows");
        String trades = IntStream.range(0, 600)
                .mapToObj(k -> Instant.ofEpochMilli(1_700_000_000_000L + 25L * k) + ",ACME," + (100.5 + k * 7 % 5))
                .collect(Collectors.joining("\n", "time,symbol,price\n", ""));
        assertThat(Commands.pipe(trades, "init", "-").out())
                .contains("windows:", "every: 1s", "take: last")
                .doesNotContain("interval");
    }

    @Test
    void aModelWithTheWrongNumberOfValuesIsNamedWithItsLine() throws IOException {
        Path config = Files.writeString(
                folder.resolve("wrong.yaml"),
                "groups: [{name: g, values: [a, b], every: 1s}]\nseries:\n  - model: auto-level\n");
        assertThat(Commands.run("check", "-c", config).err())
                .contains("wrong.yaml:3", "takes 1 value, but the group \"g\" has 2", "auto-joint");
    }
}
