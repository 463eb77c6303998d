package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.builtin.Rnn;
import dev.undercurrent.filters.internal.builtin.RnnWeights;
import dev.undercurrent.filters.internal.catalog.RnnSettings;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.rnnfit.RnnFit;
import dev.undercurrent.filters.internal.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.filters.internal.switching.Cgomsm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.util.MathArrays;

/** Chooses what fitting means for a rule. */
public final class Fits {
    private static final int PATH_LENGTH = 250;

    private Fits() {}

    /** The rule by which a fit's ticks are read, whatever parameters it leaves out. */
    public static CompiledRule forReading(Map<String, ?> entry) {
        return RuleCompiler.toFit(RuleCompiler.settingsToFit(entry));
    }

    /** The fit of a rule's model, and then that of its filter if the filter is trained on the model. */
    public static List<Fitted> all(Map<String, ?> entry, List<History> series, FitOptions options) {
        Fitted model = model(entry, series, options);
        Map<String, Object> changed = new LinkedHashMap<>(entry);
        changed.put("model", model.settings());
        return Stream.concat(Stream.of(model), retrained(changed, options.progress()).stream())
                .toList();
    }

    /** A network's weights, or else a model's parameters. */
    private static Fitted model(Map<String, ?> entry, List<History> series, FitOptions options) {
        CompiledRule rule = forReading(entry);
        Optional<RnnWeights> network = rule.model().find(Rnn.WEIGHTS);
        if (network.isEmpty()) {
            return new ParameterFit(entry, series, options).run();
        }
        if (options.draws() > 0 || !options.fixed().isEmpty()) {
            throw new SettingException("model", "is an rnn, whose weights can be neither sampled nor held fixed");
        }
        RnnWeights weights = RnnFit.run(new Rnn(network.get()), series, rule.seed(), options.progress());
        return Fitted.weights(
                "model",
                new TreeMap<>(Map.of("type", "rnn", "weights", RnnSettings.of(weights))),
                "an rnn after " + RnnFit.ROUNDS + " rounds of particle EM");
    }

    /** A CGOMSM, from series whose ticks carry the hidden state as their inputs. */
    public static Fitted cgomsm(Map<String, ?> entry, List<History> series, Progress progress) {
        CompiledRule rule = forReading(entry);
        Settings filter = new Settings(entry).section("filter");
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
                        paths.add(Matrices.transpose(new DMatrixRMaj(run.toArray(double[][]::new)))
                                .get2DData());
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
        return Fitted.weights(
                "filter",
                Cgomsm.learn(filter, paths, size, rule.seed(), progress),
                "a cgomsm learned from " + steps + " steps");
    }

    /** For an amortized filter, its network trained on the rule's model, so that nothing is trained at start-up. */
    private static Optional<Fitted> retrained(Map<String, ?> entry, Progress progress) {
        Map<String, Object> filter = new Settings(entry).section("filter").given();
        if (!"amortized".equals(filter.get("type"))) {
            return Optional.empty();
        }
        filter.remove("weights");
        Map<String, Object> rule = new HashMap<>(entry);
        rule.put("filter", filter);
        Settings trained = new Settings(rule);
        RuleCompiler.compile(trained, new BuildOptions(List.of(), progress, false));
        return Optional.of(Fitted.weights(
                "filter",
                Settings.copy(trained.section("filter").effective()),
                "an amortized filter trained on simulations of that model"));
    }
}
