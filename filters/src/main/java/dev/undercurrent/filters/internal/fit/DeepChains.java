package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.builtin.DeepPairs;
import dev.undercurrent.filters.internal.model.builtin.DiscreteChain;
import dev.undercurrent.filters.internal.model.catalog.ChainSettings;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/** Fits a {@code markov-chain} that has {@code hidden}: first the linear chain, and then the network that corrects it. */
final class DeepChains {
    /** The linear chain is only a start, so it is fitted to no more than this many of the first ticks. */
    private static final int LINEAR_TICKS = 10_000;

    private static final int LEAST_TICKS = 200;
    private static final double FIRST_CORRELATION = 0.3;

    private DeepChains() {}

    static boolean applies(CompiledRule rule, RuleDefinition entry) {
        return rule.model().has(DiscreteChain.CHAIN)
                && entry.reader().section("model").has(ChainSettings.HIDDEN);
    }

    static Fitted run(RuleDefinition entry, List<History> series, FitOptions options) {
        if (options.draws() > 0) {
            throw new SettingException("model.hidden", "is set, but a network's weights cannot be sampled");
        }
        Settings given = entry.reader().section("model");
        Map<String, Object> model = given.given();
        model.keySet().removeAll(Set.of(ChainSettings.HIDDEN, ChainSettings.WEIGHTS));
        // With no correlation, the linear chain would take its states from the values' level and not their dynamics.
        int states = Fits.forReading(entry)
                .model()
                .find(DiscreteChain.CHAIN)
                .orElseThrow()
                .count();
        model.putIfAbsent("correlation", Collections.nCopies(states, Collections.nCopies(states, FIRST_CORRELATION)));

        Fitted linear = new ParameterFit(
                        entry.with(RuleKeys.MODEL, model),
                        series.stream()
                                .map(history -> history.first(Math.max(LEAST_TICKS, LINEAR_TICKS / series.size())))
                                .toList(),
                        options)
                .describe(List.of());

        CompiledRule rule = Fits.forReading(entry.with(RuleKeys.MODEL, linear.settings()));
        FitData data = new FitData(rule, series);
        Sample sample = data.withoutWildValues();
        int units = ChainSettings.hiddenUnits(given);
        DeepPairs network = DeepChainFit.run(
                rule.model().find(DiscreteChain.CHAIN).orElseThrow(),
                units,
                sample.observations(),
                rule.seed(),
                options.progress());
        Map<String, Object> deep = new LinkedHashMap<>(linear.settings());
        deep.put(ChainSettings.HIDDEN, units);
        deep.put(ChainSettings.WEIGHTS, ChainSettings.of(network));

        double found = logLikelihood(Fits.forReading(entry.with(RuleKeys.MODEL, deep)), sample);
        String summary = String.format(
                Locale.ROOT,
                "log-likelihood %.3f with a network of %d units, and %.3f for the linear chain that it corrects",
                found,
                units,
                logLikelihood(rule, sample));
        return new Fitted(
                "model", deep, OptionalDouble.of(found), summary, List.of(), data.warningsOfWildValues(sample));
    }

    private static double logLikelihood(CompiledRule rule, Sample sample) {
        return Likelihood.of(rule, rule.parametric(), sample)
                .at(sample, rule.parametric().values(), rule.seed());
    }
}
