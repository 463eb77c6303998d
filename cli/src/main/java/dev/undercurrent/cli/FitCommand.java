package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.fit.FitOptions;
import dev.undercurrent.filters.internal.fit.Fits;
import dev.undercurrent.filters.internal.fit.Fitted;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.RuleEntries;
import dev.undercurrent.serdes.internal.config.YamlWriter;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Estimate a configuration's parameters from a file.",
        description =
                "Prints the configuration with fitted parameters, and their standard errors in comments. Parameters in the configuration are starting values, and those left out start from the data.",
        footer = {
            "",
            "Examples:",
            "  undercurrent fit --model stochastic-volatility --value Close prices.csv > pipeline.yaml",
            "  undercurrent fit --config start.yaml --fix noiseSd --per-series readings.csv"
        })
final class FitCommand implements Subcommand {
    private static final String EACH_SERIES = "Fitting each series";

    enum Method {
        ML,
        PMMH,
        SMC
    }

    enum Format {
        YAML,
        JSON
    }

    @Mixin
    ConfigOptions config;

    @Mixin
    FileOptions file;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description =
                    "ml (maximum likelihood, the default), pmmh (posterior means and intervals) or smc (the same under the rule's prior, with the log evidence).")
    Method method = Method.ML;

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "How many draws make the posterior. Default: 2000 for pmmh, and 5000 for smc.")
    @Nullable
    Integer givenDraws;

    @Option(
            names = "--fix",
            paramLabel = "NAME",
            split = ",",
            description = "Parameters to hold at their given values.")
    Set<String> fixed = new LinkedHashSet<>();

    @Option(
            names = "--per-series",
            description =
                    "Fit each series alone and give it a rule of its own. The pooled fit, which is the default, follows for any other series.")
    boolean perSeries;

    @Option(
            names = "--states",
            paramLabel = "COLUMN",
            split = ",",
            description = "Columns that hold the true state: a cgomsm filter is learned from them.")
    List<String> states = new ArrayList<>();

    @Option(
            names = "--save",
            paramLabel = "JSON",
            description =
                    "Write learned weights to this file, which the configuration then names. By default they are inline.")
    @Nullable
    Path save;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description =
                    "yaml (the configuration, the default) or json (a line for each rule, with its parameters, their errors and the likelihood).")
    Format format = Format.YAML;

    private boolean saved;

    @Override
    public void run(Terminal terminal) throws IOException {
        int draws = draws();
        if (draws < FitOptions.MIN_DRAWS || draws > FitOptions.MAX_DRAWS) {
            throw new InputException("--draws is " + draws + ", but must be from " + FitOptions.MIN_DRAWS + " to "
                    + FitOptions.MAX_DRAWS);
        }
        Configuration configuration = config.read("local-level", false);
        new FileRoles(config, configuration, terminal)
                .reading(file)
                .writing("--save", save)
                .requireDistinct();

        Histories histories = Histories.read(
                file,
                states.isEmpty() ? configuration : configuration.withInput(Map.of("inputs", states)),
                configuration.entries().map((index, entry) -> Fits.forReading(RuleDefinition.of(entry))),
                terminal);
        histories.requireFewRejections();
        // The search for a structural model's form adds a regression on any inputs.
        boolean searches = configuration
                .entries()
                .map((index, entry) -> Fits.searchesForm(RuleDefinition.of(entry)))
                .contains(true);
        if (states.isEmpty() && !searches) {
            configuration.entries().cautions(histories.inputSizes()).forEach(terminal::say);
        }
        List<FitReport> reports = new ArrayList<>();
        configuration.entries().map((index, entry) -> {
            Map<String, History> own = histories.under(index);
            Map<String, Object> written = configuration.writtenRule(index);
            if (perSeries) {
                Progress progress = terminal.announced();
                int done = 0;
                for (History history : own.values()) {
                    progress.report(EACH_SERIES, done++, own.size());
                    reports.add(
                            fit(entry, onlyFor(history.name(), written), List.of(history), Progress.SILENT, terminal));
                }
                progress.report(EACH_SERIES, done, own.size());
            }
            // The pooled rule stays, for series that the file doesn't have.
            return reports.add(
                    own.isEmpty()
                            ? new FitReport(written, List.of(), List.of())
                            : fit(entry, written, List.copyOf(own.values()), terminal.announced(), terminal));
        });
        if (format == Format.JSON) {
            reports.forEach(report -> terminal.print(report.json()));
        } else {
            Map<String, Object> rest = configuration.writtenOutsideRules(terminal::say);
            terminal.print((rest.isEmpty() ? "" : YamlWriter.write(rest)) + "series:\n"
                    + reports.stream()
                            .map(FitReport::yaml)
                            .collect(Collectors.joining())
                            .stripTrailing());
        }
    }

    /** A rule for one series alone. Its {@code match} comes first, where a reader looks for it. */
    private static Map<String, Object> onlyFor(String series, Map<String, Object> rule) {
        Map<String, Object> own = new LinkedHashMap<>(Map.of("match", Glob.of(series)));
        rule.forEach(own::putIfAbsent);
        return own;
    }

    private FitReport fit(
            Map<String, ?> entry,
            Map<String, Object> written,
            List<History> series,
            Progress progress,
            Terminal terminal) {
        Map<String, Object> rule = new LinkedHashMap<>(written);
        RuleDefinition definition = RuleDefinition.of(entry);
        int draws = method == Method.ML ? 0 : draws();
        FitOptions options = new FitOptions(fixed, draws, method == Method.SMC, config.namesOnlyAModel(), progress);
        List<Fitted> results = states.isEmpty()
                ? Fits.all(definition, series, options)
                : List.of(Fits.cgomsm(definition, series, progress));
        for (Fitted fitted : results) {
            fitted.interval().ifPresent(interval -> rule.put("interval", interval));
            rule.put(fitted.section(), saved(fitted.settings()));
        }
        FitReport report =
                new FitReport(rule, series.stream().map(History::name).toList(), results);
        terminal.say(Words.quote(String.valueOf(rule.getOrDefault("match", "*"))) + ": "
                + String.join("\n  ", report.lines()));
        return report;
    }

    /** The section with its learned numbers in a file, if the user asked for one. */
    private Map<String, Object> saved(Map<String, Object> section) {
        Optional<String> key = RuleEntries.learnedKey(section);
        if (save == null || key.isEmpty()) {
            return section;
        }
        if (saved) {
            throw new InputException(
                    "--save takes the weights of one rule, and there are more: leave it out to have them inline");
        }
        saved = true;
        try {
            Files.write(save, Json.pretty(Objects.requireNonNull(section.get(key.get()))));
        } catch (IOException e) {
            throw new InputException(save + " cannot be written: " + e);
        }
        return Settings.with(section, key.get(), save.toAbsolutePath().toString());
    }

    private int draws() {
        return givenDraws != null ? givenDraws : method == Method.SMC ? 5000 : 2000;
    }
}
