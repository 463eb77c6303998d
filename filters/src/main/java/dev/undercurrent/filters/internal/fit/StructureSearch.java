package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.catalog.Period;
import dev.undercurrent.filters.internal.model.linear.Structure;
import dev.undercurrent.filters.internal.model.parameter.WildValues;
import dev.undercurrent.filters.internal.model.structural.StructuralParameters;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Chooses the form of a structural model that lists no seasons: its seasons from the spectrum, and then its slope and its autoregression by their likelihood. */
final class StructureSearch {
    private StructureSearch() {}

    static boolean applies(CompiledRule rule, RuleDefinition entry) {
        return rule.model().has(Structure.OF_MODEL)
                && !entry.reader().section("model").has("seasons");
    }

    static Fitted run(RuleDefinition entry, List<History> series, FitOptions options) {
        CompiledRule rule = Fits.forReading(entry);
        Map<String, Object> model = entry.reader().section("model").given();
        List<SeasonSearch.Found> seasons = seasons(rule, series);
        model.put("seasons", seasons.stream().map(StructureSearch::settings).toList());
        if (!entry.feed().inputs().isEmpty()) {
            model.putIfAbsent("regression", Map.of());
        }
        List<String> notes = new ArrayList<>(List.of(
                seasons.isEmpty()
                        ? "no season was found"
                        : seasons.stream()
                                .map(StructureSearch::describe)
                                .collect(Collectors.joining(", and ", "found ", ""))));
        ParameterFit best = new ParameterFit(entry.with(RuleKeys.MODEL, model), series, options);
        StructuralParameters keys = StructuralParameters.of(rule.model().has(Capability.SUPPORT));
        if (!model.containsKey("autoregression") && !options.fixed().contains("autoregression")) {
            Map<String, Object> extended = new LinkedHashMap<>(model);
            extended.put("autoregression", Map.of());
            best = best.or(
                    new ParameterFit(entry.with(RuleKeys.MODEL, extended), series, options),
                    "the autoregression",
                    2,
                    notes);
        }
        if (!model.containsKey("slopeSd") && !options.fixed().contains("slopeSd")) {
            // The likelihood already pays for the slope itself, whose prior is wide.
            best = best.or(
                    new ParameterFit(entry.with(RuleKeys.MODEL, best.extendedBy(keys.slopeSd())), series, options),
                    "the slope",
                    0,
                    notes);
        }
        return best.describe(notes);
    }

    /** Those of the longest series. */
    private static List<SeasonSearch.Found> seasons(CompiledRule rule, List<History> series) {
        History longest = series.stream()
                .max(Comparator.comparingInt(history -> history.ticks().size()))
                .orElseThrow();
        List<double[]> observations = longest.observations();
        double[] gaps = longest.gaps().toArray();
        double[] steps = new double[observations.size()];
        for (int t = 1; t < steps.length; t++) {
            steps[t] = steps[t - 1] + gaps[t - 1];
        }
        List<double[]> tamed = WildValues.replaced(observations);
        // A few glitches would drown the spectrum, but many wild values are the peaks of a season.
        boolean glitches = IntStream.range(0, steps.length)
                        .filter(t -> !Arrays.equals(tamed.get(t), observations.get(t)))
                        .count()
                <= 2 + steps.length / 500;
        int[] seen = IntStream.range(0, steps.length)
                .filter(t -> observations.get(t).length > 0)
                .toArray();
        // The root of a count has noise of about the same size at any rate.
        DoubleUnaryOperator even = rule.model().has(Capability.SUPPORT) ? Math::sqrt : value -> value;
        return SeasonSearch.in(
                Arrays.stream(seen).mapToDouble(t -> steps[t]).toArray(),
                Arrays.stream(seen)
                        .mapToDouble(t -> (glitches ? tamed : observations).get(t)[0])
                        .map(even)
                        .toArray(),
                rule.time().interval());
    }

    private static Map<String, Object> settings(SeasonSearch.Found season) {
        Map<String, Object> settings =
                new LinkedHashMap<>(Map.of("period", season.period().written()));
        settings.put("harmonics", season.harmonics());
        return settings;
    }

    private static String describe(SeasonSearch.Found season) {
        Period period = season.period();
        return "a season of "
                + (period.duration().isPresent()
                        ? period.written()
                        : BigDecimal.valueOf(period.steps())
                                        .stripTrailingZeros()
                                        .toPlainString() + " steps")
                + " with " + Words.count(season.harmonics(), "harmonic");
    }
}
