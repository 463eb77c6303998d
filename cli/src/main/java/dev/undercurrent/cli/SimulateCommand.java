package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.Simulator;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.text.Csv;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.TimeFormat;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Draw ticks from a configuration's models, as CSV.",
        description =
                "Prints the columns series, time, value, and true.<component> for each hidden component, and then any that the configuration names under input. Without --series it draws one series for each rule.",
        footer = {"", "Example:", "  undercurrent simulate --config pipeline.yaml --steps 1000 > ticks.csv"})
final class SimulateCommand implements Subcommand {
    /** Fixed, so that the output is the same on any day, and in the past, so that no tick is from the future. */
    private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

    private static final Instant LATEST = Instant.parse("2025-01-01T00:00:00Z");

    @Mixin
    ConfigOptions config;

    @Option(names = "--steps", paramLabel = "N", required = true, description = "Ticks in each series.")
    long steps;

    @Option(names = "--seed", paramLabel = "S", description = "The seed. Default: the configuration's.")
    @Nullable
    Long seed;

    @Option(
            names = "--series",
            paramLabel = "NAME",
            description = "A series to draw, from the rule that matches it. Repeat it for more.")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--every",
            paramLabel = "DURATION",
            description = "Act as a live feed: print one step this often, such as 1s, dated now.")
    @Nullable
    String every;

    private record Feed(String name, Rule rule, Simulator simulator, Instant start, Duration spacing) {}

    @Override
    public void run(Terminal terminal) {
        if (steps < 1) {
            throw new InputException("--steps is " + steps + ", but must be at least 1");
        }
        Configuration configuration = config.read("auto-level", false);
        if (!configuration.assembly().isEmpty()) {
            throw new InputException(
                    "simulate draws ticks from the rules' models, and cannot make the raw records that windows and groups take. Remove those sections, or see examples/windows/Simulate.java");
        }
        new FileRoles(config, configuration, terminal).requireDistinct();
        Rules rules = configuration.rules(terminal.announced());
        Optional<Duration> pace = Optional.ofNullable(every)
                .map(text -> Durations.parse(text)
                        .orElseThrow(() -> new InputException(
                                "--every is " + Words.quote(text) + ", but must be a duration such as 100ms or 1s")));
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        List<Feed> feeds = new ArrayList<>();
        for (String name : new LinkedHashSet<>(names.isEmpty() ? exampleNames(rules, terminal) : names)) {
            Rule rule = rules.find(name)
                    .orElseThrow(() -> new InputException(
                            "No rule in " + config.name() + " matches the series " + Words.quote(name)));
            if ("rate".equals(rule.settings().get("transform"))) {
                terminal.say(
                        Words.quote(name)
                                + " is a counter, so it stands still wherever the model draws a negative rate: give the model an initialMean well above 0");
            }
            Duration spacing = pace.or(rule::interval).orElse(Duration.ofSeconds(1));
            Simulator simulator = new Simulator(
                    rule, name, seed != null ? seed : configuration.entries().seed());
            feeds.add(new Feed(name, rule, simulator, pace.isPresent() ? now : start(spacing), spacing));
        }
        FieldNames columns = configuration.input().names();
        List<String> header = header(feeds, columns);
        terminal.print(Csv.line(header.stream().map(Csv::text).toList()));
        for (long step = 0; step < steps; step++) {
            for (Feed feed : feeds) {
                terminal.print(Csv.line(row(feed, step, header, columns)));
            }
            if (pace.isPresent()) {
                terminal.flush();
                LockSupport.parkNanos(
                        Duration.between(Instant.now(), now.plus(pace.get().multipliedBy(step + 1)))
                                .toNanos());
            }
        }
    }

    /** For each rule, a name that it is the first to match. */
    private static List<String> exampleNames(Rules rules, Terminal terminal) {
        List<String> examples = new ArrayList<>();
        for (Rule rule : rules.all()) {
            String match = String.valueOf(rule.settings().get("match"));
            Glob glob = Glob.forNames(match);
            Stream.of("sim", "x", "0")
                    .map(glob::example)
                    .filter(name -> rules.find(name).equals(Optional.of(rule)))
                    .findFirst()
                    .ifPresentOrElse(
                            examples::add,
                            () -> terminal.say("No series is drawn for the rule that matches " + Words.quote(match)
                                    + ", as earlier rules take the names that were tried: give one with --series"));
        }
        return examples;
    }

    private Instant start(Duration spacing) {
        if (steps - 1
                > Duration.between(TimeFormat.EARLIEST, LATEST)
                        .dividedBy(spacing.compareTo(Duration.ofMillis(1)) < 0 ? Duration.ofMillis(1) : spacing)) {
            throw new InputException(
                    steps + " steps of " + Durations.format(spacing) + " don't fit into the calendar: take fewer");
        }
        Instant fitting = LATEST.minus(spacing.multipliedBy(steps - 1));
        return fitting.isBefore(START) ? fitting : START;
    }

    private static List<String> header(List<Feed> feeds, FieldNames names) {
        List<String> inputs = names.inputs();
        Set<String> header = new LinkedHashSet<>(List.of("series", "time", "value"));
        for (Feed feed : feeds) {
            feed.rule.components().forEach(component -> header.add("true." + component));
            if (feed.rule.inputSize() > 0 && feed.rule.inputSize() != inputs.size()) {
                throw new InputException("The model of " + Words.quote(feed.name) + " takes " + feed.rule.inputSize()
                        + " inputs, so input.inputs must name that many columns");
            }
        }
        if (feeds.stream().anyMatch(feed -> feed.simulator.regime().isPresent())) {
            header.add("true.regime");
        }
        header.addAll(inputs);
        // So that the same configuration can read the table.
        header.addAll(names.value());
        names.noise().ifPresent(header::add);
        return List.copyOf(header);
    }

    private static List<String> row(Feed feed, long step, List<String> header, FieldNames names) {
        Instant time = feed.start.plus(feed.spacing.multipliedBy(step));
        double[] value;
        try {
            value = feed.simulator.next(time);
        } catch (SettingException e) {
            throw new InputException(Words.quote(feed.name) + " stops at step " + step + ": its " + e.getMessage());
        }
        double[] state = feed.simulator.state();
        if (!DoubleStream.concat(Arrays.stream(value), Arrays.stream(state)).allMatch(Double::isFinite)) {
            throw new InputException(Words.quote(feed.name) + " leaves the range of a double at step " + step
                    + ": take fewer steps, or a calmer model");
        }
        String numbers = Arrays.stream(value).mapToObj(Numbers::format).collect(Collectors.joining(","));
        Map<String, String> cells = new HashMap<>();
        cells.put("series", Csv.text(feed.name));
        cells.put("time", time.toString());
        cells.put("value", value.length == 1 ? numbers : "[" + numbers + "]");
        IntStream.range(0, state.length)
                .forEach(c -> cells.put("true." + feed.rule.components().get(c), Numbers.format(state[c])));
        feed.simulator.regime().ifPresent(regime -> cells.put("true.regime", String.valueOf(regime)));
        double[] inputs = feed.simulator.inputs();
        IntStream.range(0, inputs.length).forEach(c -> cells.put(names.inputs().get(c), Numbers.format(inputs[c])));
        for (int c = 0; c < names.value().size(); c++) {
            cells.put(
                    names.value().get(c),
                    names.value().size() == value.length ? Numbers.format(value[c]) : cells.get("value"));
        }
        return header.stream().map(column -> cells.getOrDefault(column, "")).toList();
    }
}
