package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.cgomsm.Cgomsm;
import dev.undercurrent.filters.internal.fit.rnn.RnnFit;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.builtin.Rnn;
import dev.undercurrent.filters.internal.model.builtin.RnnWeights;
import dev.undercurrent.filters.internal.model.catalog.RnnSettings;
import dev.undercurrent.filters.internal.model.linear.Structure;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.structural.StructuralParameters;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.FilterChoice;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/** Chooses what fitting means for a rule. */
public final class Fits {
    private static final int PATH_LENGTH = 250;

    private Fits() {}

    /** The rule by which a fit's ticks are read, whatever parameters it leaves out. */
    public static CompiledRule forReading(RuleDefinition entry) {
        return RuleCompiler.forFit(entry).compile();
    }

    /** Whether a fit chooses the parts of the rule's model, and not only its parameters. */
    public static boolean searchesForm(RuleDefinition entry) {
        return StructureSearch.applies(forReading(entry), entry);
    }

    /** The fit of a rule's model, and then its filter's if that is to be chosen, or was trained on the model. */
    public static List<Fitted> all(RuleDefinition entry, List<History> series, FitOptions options) {
        CompiledRule given = forReading(entry);
        // A prior is written for the model as it stands, so neither the model's form nor its step is chosen.
        boolean stepIsOpen = !usesPrior(entry, options)
                && (options.chooses() || StructureSearch.applies(given, entry) || namesOnlyAType(entry));
        IntervalChoice choice = IntervalChoice.of(given, entry, series, stepIsOpen);
        Optional<String> interval = choice.interval();
        RuleDefinition changed =
                interval.map(step -> entry.with(RuleKeys.INTERVAL.name(), step)).orElse(entry);
        if (given.model().has(Structure.OF_MODEL) && given.model().has(Capability.SUPPORT)) {
            changed = changed.with(RuleKeys.MODEL, withPriorForInputs(entry, series));
        }
        CompiledRule rule = interval.isPresent() ? forReading(changed) : given;
        Fitted model = model(
                        changed,
                        series.stream().map(history -> history.under(rule)).toList(),
                        options)
                .at(choice);
        changed = changed.with(RuleKeys.MODEL, model.settings());
        Optional<Fitted> filter =
                options.chooses() ? Optional.of(chosenFilter(changed)) : retrained(changed, options.progress());
        return Stream.concat(Stream.of(model), filter.stream()).toList();
    }

    /** Whether the model has no parameter that the user may have meant for steps of one tick. */
    private static boolean namesOnlyAType(RuleDefinition entry) {
        return entry.reader().section("model").given().values().stream().noneMatch(Number.class::isInstance);
    }

    /** The settings of a model of counts, whose coefficients' prior is then wide in the units of the smallest input. */
    private static Map<String, Object> withPriorForInputs(RuleDefinition entry, List<History> series) {
        Settings settings = entry.reader().section("model");
        Map<String, Object> model = settings.given();
        List<double[]> inputs = series.stream()
                .flatMap(history -> history.ticks().stream())
                .map(Tick::inputs)
                .toList();
        OptionalDouble smallest = IntStream.range(
                        0, inputs.stream().mapToInt(row -> row.length).min().orElse(0))
                .mapToDouble(c -> inputs.stream()
                        .mapToDouble(row -> Math.abs(row[c]))
                        .max()
                        .orElse(0))
                .filter(size -> size > 0 && size < 1)
                .min();
        if (smallest.isPresent() && (settings.has("regression") || !settings.has("seasons"))) {
            Map<String, Object> regression = settings.section("regression").given();
            regression.putIfAbsent(
                    "initialSd", Range.keptPositive(StructuralParameters.WIDE_LOG_RATE / smallest.getAsDouble()));
            model.put("regression", regression);
        }
        return model;
    }

    /** A network's weights, or else a model's parameters. */
    private static Fitted model(RuleDefinition entry, List<History> series, FitOptions options) {
        CompiledRule rule = forReading(entry);
        Optional<RnnWeights> network = rule.model().find(Rnn.WEIGHTS);
        if (DeepChains.applies(rule, entry)) {
            return DeepChains.run(entry, series, options);
        }
        if (usesPrior(entry, options)) {
            return new PriorFit(entry, series, options).run();
        }
        if (network.isEmpty()) {
            return StructureSearch.applies(rule, entry)
                    ? StructureSearch.run(entry, series, options)
                    : parameters(entry, series, options);
        }
        if (options.draws() > 0 || !options.fixed().isEmpty()) {
            throw new SettingException("model", "is an rnn, whose weights can be neither sampled nor held fixed");
        }
        RnnWeights weights = RnnFit.run(new Rnn(network.get()), series, rule.seed(), options.progress());
        return Fitted.settingsOnly(
                "model",
                new TreeMap<>(Map.of("type", "rnn", "weights", RnnSettings.of(weights))),
                "an rnn after " + RnnFit.ROUNDS + " rounds of particle EM");
    }

    /** Tries each optional part of the model, if the options allow, and keeps it if the Bayesian information criterion prefers it. */
    private static Fitted parameters(RuleDefinition entry, List<History> series, FitOptions options) {
        ParameterFit best = new ParameterFit(entry, series, options);
        List<String> notes = new ArrayList<>();
        for (Parameter extension : options.chooses() ? best.extensions() : List.<Parameter>of()) {
            RuleDefinition extended = entry.with(RuleKeys.MODEL, best.extendedBy(extension));
            best = best.or(new ParameterFit(extended, series, options), extension.name(), 1, notes);
        }
        return best.describe(notes);
    }

    private static Fitted chosenFilter(RuleDefinition entry) {
        CompiledRule rule = forReading(entry);
        Map<String, Object> filter =
                FilterChoice.of(rule.parametric(), entry.reader(), rule.timed(), BuildOptions.PLAIN);
        return Fitted.settingsOnly("filter", filter, "the filter " + filter.get("type") + " suits this model best");
    }

    /** A CGOMSM, from series whose ticks carry the hidden state as their inputs. */
    public static Fitted cgomsm(RuleDefinition entry, List<History> series, Progress progress) {
        CompiledRule rule = forReading(entry);
        Settings filter = entry.reader().section("filter");
        if (!filter.text("type", "sir").equals("cgomsm")) {
            throw filter.wrong("type", "be cgomsm to learn from known states");
        }
        int size = rule.model().components().size();
        List<double[][]> paths = new ArrayList<>();
        for (History history : series) {
            List<double[]> observations = history.observations();
            List<double[]> run = new ArrayList<>();
            for (int t = 0; t < observations.size(); t++) {
                double[] state = history.ticks().get(t).inputs();
                if (state.length != size) {
                    throw new SettingException(
                            "model", "has " + size + " components, but the file gives " + state.length + " states");
                }
                double[] row = MathArrays.concatenate(state, observations.get(t));
                boolean complete = row.length > size && Double.isFinite(Sums.sum(row));
                if (complete) {
                    run.add(row);
                }
                if (!complete || run.size() > PATH_LENGTH || t == observations.size() - 1) {
                    if (run.size() > 1) {
                        paths.add(Matrices.columnsOf(run));
                    }
                    run.clear();
                }
            }
        }
        int steps = paths.stream().mapToInt(path -> path[0].length - 1).sum();
        if (steps < 100) {
            throw filter.error(
                    "type",
                    "is cgomsm, which needs at least 100 complete steps to learn from, and the file has " + steps);
        }
        return Fitted.settingsOnly(
                "filter",
                Cgomsm.learn(filter, paths, size, rule.seed(), progress),
                "a cgomsm learned from " + steps + " steps");
    }

    /**
     * A filter that learns from simulations of the model, learned again for the fitted one: an amortized or variational filter, so that nothing is trained
     * at start-up, and a CGOMSM whose saved parameters would be stale.
     */
    private static Optional<Fitted> retrained(RuleDefinition entry, Progress progress) {
        Map<String, Object> filter = entry.reader().section("filter").given();
        if ("amortized".equals(filter.get("type")) || "variational".equals(filter.get("type"))) {
            filter.remove("weights");
            return Optional.of(trained(
                    entry,
                    filter,
                    progress,
                    ("amortized".equals(filter.get("type")) ? "an amortized" : "a variational")
                            + " filter trained on simulations of that model"));
        }
        if (!"cgomsm".equals(filter.get("type")) || !(filter.get("parameters") instanceof Map<?, ?> stale)) {
            return Optional.empty();
        }
        if (!forReading(entry).model().has(Capability.STATIONARY)) {
            String warning =
                    "the cgomsm does not use the fitted parameters, and cannot be learned again from a model that is not stationary: use --states";
            return Optional.of(new Fitted(
                    "filter", filter, OptionalDouble.empty(), "the cgomsm is as it was", List.of(), List.of(warning)));
        }
        if (stale.get("regimes") instanceof List<?> regimes) {
            filter.putIfAbsent("regimes", regimes.size());
        }
        filter.remove("parameters");
        return Optional.of(trained(entry, filter, progress, "a cgomsm learned again from simulations of that model"));
    }

    private static Fitted trained(RuleDefinition entry, Map<String, Object> filter, Progress progress, String summary) {
        RuleCompiler trained =
                new RuleCompiler(entry.with(RuleKeys.FILTER, filter), new BuildOptions(List.of(), progress, false));
        trained.compile();
        return Fitted.settingsOnly(
                "filter",
                Settings.copy(trained.settings().section(RuleKeys.FILTER).effective()),
                summary);
    }

    private static boolean usesPrior(RuleDefinition entry, FitOptions options) {
        return options.tempers() || (options.draws() > 0 && entry.values().containsKey(RuleKeys.PRIOR.name()));
    }
}
