package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.infer.Census;
import dev.undercurrent.serdes.internal.infer.Choices;
import dev.undercurrent.serdes.internal.infer.CollisionChoice;
import dev.undercurrent.serdes.internal.infer.CounterChoice;
import dev.undercurrent.serdes.internal.infer.Inference;
import dev.undercurrent.serdes.internal.infer.WindowChoice;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Write a configuration for a file or a topic.",
        description =
                "Looks at the data, and prints a configuration that reads it, with a comment on each choice. For a log of requests, or many ticks a second, it proposes windows. The series that it finds go to standard error. Of a topic it reads the latest records, and joins no group. What --config already says is kept.",
        footer = {
            "",
            "Examples:",
            "  undercurrent init readings.csv > pipeline.yaml",
            "  undercurrent init --topic telegraf --bootstrap-servers kafka:9092 > pipeline.yaml"
        })
final class InitCommand implements Subcommand {
    private static final int LISTED_SERIES = 20;

    /** If the user has set any of these, the fields are theirs to choose. */
    private static final Set<String> FIELD_KEYS = Set.of("value", "fields");

    @Parameters(paramLabel = "FILE", arity = "0..1", description = "A file of ticks; - for standard input.")
    @Nullable
    String file;

    @Option(
            names = "--topic",
            paramLabel = "TOPIC",
            split = ",",
            description = "The topic to look at, or several, in place of a file.")
    List<String> topics = new ArrayList<>();

    @Option(
            names = "--registry",
            paramLabel = "URL",
            description = "The schema registry, for a topic in Avro or Protobuf.")
    @Nullable
    String registry;

    @Mixin
    ConfigFile config;

    @Mixin
    KafkaOptions kafka;

    @Override
    public void run(Terminal terminal) throws IOException {
        if ((file == null) == topics.isEmpty()) {
            throw new InputException("Give either a file or --topic. See " + Terminal.command() + " init --help");
        }
        Configuration given =
                registry == null ? config.read() : config.read().withInput(Map.of("registry", Map.of("url", registry)));
        given = kafka.servers == null ? given : given.withKafka("bootstrap.servers", kafka.servers);
        given = topics.isEmpty() ? given : given.withInputTopics(topics);
        FileRoles roles = new FileRoles(config, given, terminal);
        Optional<FileOptions> ticks = Optional.ofNullable(file).map(FileOptions::of);
        ticks.ifPresent(roles::reading);
        roles.requireDistinct();
        Sampler sampler = ticks.isPresent()
                ? new FileSampler(ticks.get(), given.input(), terminal)
                : TopicSampler.read(given, kafka, terminal);
        Set<String> own = given.writtenInput().keySet();
        Choices choices = new Choices();
        try {
            sampler.chooseFormats(choices);
            Configuration formatted = with(given, choices, own);
            if (formatted.input().format().namesSeries()) {
                CollisionChoice.choose(sampler.records(formatted), formatted.input(), choices);
            } else if (Collections.disjoint(formatted.writtenInput().keySet(), FIELD_KEYS)) {
                Inference.infer(sampler.records(formatted), file == null, choices);
            }
        } catch (InputException e) {
            throw new InputException(sampler.name() + ": " + e.getMessage());
        }
        Census census = sampler.census(with(given, choices, own));
        if (file != null && census.unsorted()) {
            choices.choose("order", "sort", "Time goes back in places, so the rows are sorted.");
            census = sampler.census(with(given, choices, own));
        }
        if (census.ticks() == 0) {
            throw new InputException(sampler.name() + ": no tick can be read"
                    + census.firstRejection()
                            .map(first -> ". The first fault is " + first)
                            .orElse("") + ". Put what you know under input in a file, and give that with --config");
        }
        Configuration made = with(given, choices, own);
        // Rules that the user has written are for the series as they come.
        boolean ours = made.assembly().isEmpty() && made.entries().isEmpty();
        List<CounterChoice> counters = ours ? CounterChoice.of(census, made.input()) : List.of();
        List<WindowChoice> windows = ours && counters.isEmpty() && !sampler.isTrack()
                ? WindowChoice.of(census, made.input(), file == null)
                : List.of();
        boolean windowed = !windows.isEmpty() || !made.assembly().isEmpty();
        terminal.print(InitYaml.input(made, choices, own, terminal)
                + InitYaml.windows(windows)
                + (ours && sampler.isTrack() && own.stream().noneMatch(FIELD_KEYS::contains)
                        ? InitYaml.TRACK_RULE
                        : InitYaml.rules(made, counters, census.interval().filter(any -> !windowed))));
        terminal.flush();
        census.report(LISTED_SERIES, windowed).forEach(terminal::say);
        if (!windows.isEmpty()) {
            terminal.say(
                    "These look like single trades, requests or samples, so they are gathered into windows. To filter every tick, remove the section windows");
        }
        List<String> rising = CounterChoice.doubtful(census, made.input());
        if (ours && !rising.isEmpty()) {
            terminal.say("These only ever rise. If they are counters, give them a rule with transform: rate: "
                    + Words.someQuoted(rising));
        }
        choices.omissions().forEach(terminal::say);
    }

    private static Configuration with(Configuration given, Choices choices, Set<String> own) {
        Map<String, Object> chosen = new LinkedHashMap<>(choices.values());
        chosen.keySet().removeAll(own);
        if (!Collections.disjoint(own, FIELD_KEYS)) {
            chosen.keySet().removeAll(FIELD_KEYS);
        }
        return given.withInput(chosen);
    }
}
