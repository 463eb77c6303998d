package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.Simulation;
import dev.undercurrent.filters.internal.model.Step;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Chooses the filter for a rule that says {@code filter: auto}.
 *
 * <p>It takes the first of these that can run the model: an exact filter (Kalman, or forward for discrete states), a switching
 * Kalman filter, a grid that proves fine enough on simulated ticks, and a particle filter. It goes straight to particles if the
 * rule asks for something that only they give, such as learning or a Monte Carlo error.
 */
public final class FilterChoice {
    public static final String AUTO = "auto";

    private static final List<String> EXACT = List.of("kalman", "forward");

    /** Nodes come closer with the root of the order. The last only judges the one before it. */
    private static final List<Integer> GRID_ORDERS = List.of(150, 600, 2400, 4800);

    /** The finest has no more nodes than this in each regime, as those far out are dropped. */
    private static final int MOST_NODES = 360;

    /** A grid is fine enough if the next one's log-likelihood of that many simulated ticks differs by less than this. */
    private static final double AGREEMENT = 0.01;

    private static final int TRIAL_STEPS = 100;

    private FilterChoice() {}

    /** The name of the filter that is exact for the model, if there is one. */
    static Optional<String> exact(Model model, boolean timed) {
        return EXACT.stream()
                .filter(name -> FilterTypes.canRun(name, model, timed))
                .findFirst();
    }

    /** The settings of the filter for a rule. */
    public static Map<String, Object> of(
            ParametricModel parametric, Settings rule, boolean timed, BuildOptions options) {
        Model model = parametric.model();
        if (model.has(Capability.ONE_FILTER)) {
            return Map.of("type", FilterTypes.usual(model));
        }
        Optional<Map<String, Object>> withoutParticles = needsParticles(rule, options)
                ? Optional.empty()
                : withoutSampling(model, timed)
                        .<Map<String, Object>>map(name -> Map.of("type", name))
                        .or(() -> grid(parametric, timed));
        return withoutParticles.orElse(Map.of("type", ofParticles(model)));
    }

    /** An exact filter, or else a switching Kalman filter, if either can run a model. */
    static Optional<String> withoutSampling(Model model, boolean timed) {
        return exact(model, timed)
                .or(() -> Optional.of("switching-kalman").filter(name -> FilterTypes.canRun(name, model, timed)));
    }

    /** The particle filter that suits a model. */
    static String ofParticles(Model model) {
        return model.has(Capability.GUIDE) ? "apf" : "sir";
    }

    private static boolean needsParticles(Settings rule, BuildOptions options) {
        Map<String, Object> smoothing = rule.section("smoothing").given();
        Map<String, Object> variance = rule.section("variance").given();
        return rule.has("learning")
                || !options.statistics().isEmpty()
                || rule.section("filter").given().containsKey("particles")
                || "paris".equals(smoothing.get("type"))
                || !Set.of("type", "lag").containsAll(smoothing.keySet())
                || !(variance.isEmpty() || "none".equals(variance.get("type")));
    }

    /** The coarsest grid that is fine enough, for a state of one dimension. */
    private static Optional<Map<String, Object>> grid(ParametricModel parametric, boolean timed) {
        Model model = parametric.model();

        if (!FilterTypes.canRun("grid", model, timed)
                || model.freeComponents() > 1
                || MOST_NODES * model.regimes() > Limits.MAX_GRID_NODES) {
            return Optional.empty();
        }
        double coarser = trialLogLikelihood(parametric, GRID_ORDERS.get(0));
        for (int k = 1; k < GRID_ORDERS.size(); k++) {
            double finer = trialLogLikelihood(parametric, GRID_ORDERS.get(k));
            if (Math.abs(finer - coarser) < AGREEMENT) {
                return Optional.of(gridOf(GRID_ORDERS.get(k - 1)));
            }
            coarser = finer;
        }
        return Optional.empty();
    }

    private static Map<String, Object> gridOf(int order) {
        return Settings.with(Map.of("type", "grid"), "nodes", order);
    }

    private static double trialLogLikelihood(ParametricModel parametric, int order) {
        Filter grid = FilterTypes.configure(
                        parametric, new Settings(Map.of("filter", gridOf(order))), false, 0, BuildOptions.PLAIN)
                .create();
        Simulation path = new Simulation(parametric.model(), 0);
        Step step = new Step();
        double total = 0;
        for (int number = 0; number < TRIAL_STEPS; number++) {
            double[] y = path.next();
            Report report = new Report(false);
            grid.advance(
                    step.at(0, number, number == 0 ? Step.Phase.START : Step.Phase.CONTINUE, 1)
                            .observing(y),
                    any -> true,
                    report);
            step.after(y);
            total += report.logPredictive;
        }
        return total;
    }
}
