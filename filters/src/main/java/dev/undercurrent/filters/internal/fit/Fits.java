package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.DataSummary;
import dev.undercurrent.filters.internal.model.Rnn;
import dev.undercurrent.filters.internal.neural.RnnFit;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Plan;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.filters.internal.switching.Cgomsm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.util.MathArrays;

/** Chooses what fitting means for a rule. */
public final class Fits {
    private static final int PATH_LENGTH = 250;

    private Fits() {}

    /** The plan by which a rule's ticks are read, whatever parameters it leaves out. */
    public static Plan forReading(Map<String, ?> entry) {
        return Plan.from(ParameterFit.forReading(entry, DataSummary.UNKNOWN));
    }

    /** A network's weights, or else a model's parameters. {@code draws} above 0 asks for a posterior. */
    public static Fitted model(
            Map<String, ?> entry, List<History> series, Set<String> fixed, int draws, Progress progress) {
        Plan plan = forReading(entry);
        if (!(plan.model() instanceof Rnn rnn)) {
            return new ParameterFit(entry, series, fixed, progress).run(draws);
        }
        if (draws > 0 || !fixed.isEmpty()) {
            throw new SettingException("model", "is an rnn, whose weights can be neither sampled nor held fixed");
        }
        return RnnFit.run(rnn, series, plan.seed(), progress);
    }

    /** A CGOMSM, from series whose ticks carry the hidden state as their inputs. */
    public static Fitted cgomsm(Map<String, ?> entry, List<History> series, Progress progress) {
        Plan plan = forReading(entry);
        Settings filter = new Settings(entry).section("filter");
        if (!filter.text("type", "sir").equals("cgomsm")) {
            throw filter.wrong("type", "be cgomsm to learn from known states");
        }
        int size = plan.model().components().size();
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
        return new Fitted(
                "filter",
                Cgomsm.learn(filter, paths, size, plan.seed(), progress),
                "a cgomsm learned from " + steps + " steps",
                List.of(),
                List.of());
    }

    /** For an amortized filter, its network trained on the rule's model, so that nothing is trained at start-up. */
    public static Optional<Fitted> retrained(Map<String, ?> entry, Progress progress) {
        Map<String, Object> filter = new Settings(entry).section("filter").given();
        if (!"amortized".equals(filter.get("type"))) {
            return Optional.empty();
        }
        filter.remove("weights");
        Map<String, Object> rule = new HashMap<>(entry);
        rule.put("filter", filter);
        Settings trained = new Settings(Rule.of(rule, progress).settings()).section("filter");
        return Optional.of(new Fitted(
                "filter",
                trained.given(),
                "an amortized filter trained on simulations of that model",
                List.of(),
                List.of()));
    }
}
