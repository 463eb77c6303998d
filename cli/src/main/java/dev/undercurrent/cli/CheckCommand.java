package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Entry;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.ReceiverSettings;
import dev.undercurrent.serdes.internal.config.RuleEntries;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.YamlWriter;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.GroupProtocolCheck;
import dev.undercurrent.service.internal.cluster.SettingsCheck;
import dev.undercurrent.service.internal.notify.Notifier;
import dev.undercurrent.service.internal.notify.Trial;
import dev.undercurrent.service.internal.process.Failure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Validate a configuration.",
        description =
                "Prints the effective settings as YAML, with defaults filled in and secrets hidden. Comments say which series feed each window and group, and give each rule's memory per series, and any cautions.")
final class CheckCommand implements Subcommand {
    @Mixin
    ConfigOptions config;

    @Option(
            names = "--notify",
            description = "Also send a trial message to each receiver under notify, and fail unless all take it.")
    boolean trial;

    @Option(
            names = "--state",
            paramLabel = "STATE",
            description = "Also say which series of this state file the rules would keep, and which they would reset.")
    @Nullable
    Path state;

    @Option(
            names = "--pipeline",
            description = "The same for the state of the pipeline. Naming the brokers asks for it too.")
    boolean pipeline;

    @Mixin
    KafkaOptions brokers;

    @Override
    public void run(Terminal terminal) {
        Configuration configuration = config.read();
        new FileRoles(config, configuration, terminal).requireDistinct();
        Rules rules = configuration.entries().build(terminal.announced(), terminal::say);
        Map<String, String> kafka = configuration.kafka().resolve(null);
        SettingsCheck.cautions(configuration.kafka()).forEach(terminal::say);
        SettingsCheck.validateRegistries(configuration);
        Notifier.validate(configuration);
        if (trial && configuration.receivers().isEmpty()) {
            throw new InputException("--notify has nobody to send to: the configuration has no receivers under notify");
        }
        if (!kafka.isEmpty()) {
            SettingsCheck.validate(configuration, kafka);
        }
        GroupProtocolCheck.caution(kafka).ifPresent(terminal::say);
        terminal.print(YamlWriter.write(configuration.effective()).stripTrailing());
        explain(configuration, rules).forEach(line -> terminal.print("# " + line));
        terminal.print("series:");
        boolean shadowed = false;
        for (Rule rule : rules.all()) {
            Map<String, Object> settings = rule.settings();
            long bytes = rule.bytesPerSeries();
            List<String> comments = new ArrayList<>(List.of(String.format(
                    Locale.ROOT,
                    "memory per series: about %s, so %,d fit in limits.cache",
                    bytes < 1 << 20
                            ? (bytes + 1023) / 1024 + " KB"
                            : String.format(Locale.ROOT, "%.1f MB", bytes / 1048576.0),
                    configuration.capacity().cacheBytes() / bytes)));
            for (String section : List.of("model", "filter")) {
                if (settings.get(section) instanceof Map<?, ?> own
                        && RuleEntries.learnedKey(own).map(own::remove).isPresent()) {
                    comments.add("the " + section + "'s learned numbers are left out here");
                }
            }
            if (shadowed) {
                comments.add("note: this rule is never used, as an earlier one matches every series");
            }
            rule.notes().forEach(note -> comments.add("note: " + note));
            comments.forEach(comment -> terminal.print("  # " + comment));
            terminal.print(YamlWriter.item(settings).stripTrailing());
            shadowed |= "*".equals(settings.get("match")) && !settings.containsKey("group");
        }
        terminal.flush();
        terminal.say(config.name() + " is valid");
        if (state != null || pipeline || brokers.servers != null) {
            RuleFit fit = new RuleFit(rules);
            DryRun dryRun = new DryRun(fit, configuration.assembly());
            new StateSource(configuration, fit, brokers, terminal).forEach(state, any -> true, dryRun);
            dryRun.lines().forEach(line -> terminal.print("# " + line));
            terminal.flush();
        }
        if (trial) {
            sendTrials(configuration.receivers(), terminal);
        }
    }

    /** Which series feed each window and group, and which rule then has what they make. */
    private static List<String> explain(Configuration configuration, Rules rules) {
        List<String> lines = new ArrayList<>();
        for (Entry entry : configuration.assembly().entries()) {
            lines.add(entry.path() + ": " + entry.describe());
            configuration.assembly().route(entry.example()).feedings().stream()
                    .takeWhile(feeding -> !feeding.entry().equals(entry))
                    .filter(feeding -> !Collections.disjoint(feeding.outputs(), entry.outputs(entry.example())))
                    .forEach(feeding -> lines.add(
                            "  note: it is not used where " + feeding.entry().path() + " makes the same name"));
            for (String name : entry.outputs(entry.example())) {
                lines.add("  " + Words.quote(name)
                        + rules.find(name)
                                .map(rule -> " would be filtered by " + describe(rule))
                                .orElse(" would match no rule, and give no estimates"));
            }
        }
        if (!lines.isEmpty()) {
            lines.add("Any other series is filtered as it comes.");
        }
        return lines;
    }

    private static String describe(Rule rule) {
        Map<String, Object> settings = rule.settings();
        Object model = settings.get("model") instanceof Map<?, ?> own ? own.get("type") : settings.get("model");
        return Words.printable(String.valueOf(model)) + ", under the rule for "
                + Words.quote(String.valueOf(settings.getOrDefault("group", settings.get("match"))));
    }

    private static void sendTrials(List<ReceiverSettings> receivers, Terminal terminal) {
        int failed = 0;
        for (ReceiverSettings receiver : receivers) {
            Optional<String> problem = Trial.send(receiver);
            terminal.say(receiver.name()
                    + problem.map(cause -> " did not take the trial message: " + cause)
                            .orElse(" took the trial message"));
            failed += problem.isPresent() ? 1 : 0;
        }
        if (failed > 0) {
            throw new Failure("The trial message did not reach " + failed + " of " + receivers.size() + " receivers");
        }
    }
}
