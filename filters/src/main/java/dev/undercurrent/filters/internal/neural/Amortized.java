package dev.undercurrent.filters.internal.neural;

import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Quadrature;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.LinearModel;
import dev.undercurrent.filters.internal.model.LinearTransition;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An amortized filter's model and network.
 *
 * @param reading the observation's mean as a linear map of the state, if it is one. The network then sees how far the
 *     observation is from its prediction, and not where the state is, so that a state may wander anywhere
 */
public record Amortized(Model model, LinearMap dynamics, Optional<LinearMap> reading, UpdateNetwork network) {
    private static final int MAX_STATE_SIZE = 6;

    private enum Update {
        LEARNED,
        CONJUGATE
    }

    public static Method method(Recipe recipe) {
        Model model = recipe.model();
        recipe.refuseGaps("its network is trained on single steps");
        Step later = Step.typical().seeing(null, new double[model.emission().size()]);
        if (!(model.transition(later) instanceof LinearTransition linear
                        && linear.hasDensity()
                        && model.prior(new Step()).hasDensity())
                || model.columns() > MAX_STATE_SIZE
                || (model.stationaryLaw().isEmpty() && !(model instanceof LinearModel))) {
            throw recipe.impossible("linear dynamics in at most " + MAX_STATE_SIZE
                    + " dimensions, with normal noise in each, and either a stationary state or linear observations");
        }
        Settings settings = recipe.filter();
        boolean conjugate = settings.choice("update", Update.LEARNED) == Update.CONJUGATE;
        if (conjugate && (model.columns() > 1 || model.stationaryLaw().isEmpty())) {
            throw recipe.impossible("a stationary state of one component for the conjugate update");
        }
        Optional<LinearMap> reading =
                model instanceof LinearModel seen && !conjugate ? Optional.of(seen.observation()) : Optional.empty();
        int iterations = settings.integer("iterations", 1, 1_000_000, 1500);
        int lag = recipe.exactLag();
        if (!settings.has("weights")) {
            recipe.rule().finish();
            settings.supply(
                    "weights",
                    new ElboTraining(model, linear.map(), reading, conjugate, recipe.seed())
                            .run(iterations, recipe.extras().progress())
                            .toSettings());
        }
        int size = model.columns();
        Amortized amortized = new Amortized(
                model,
                linear.map(),
                reading,
                UpdateNetwork.from(
                        settings.section("weights"), size, model.emission().size()));
        List<Functional> statistics = recipe.smoothing().text("type", "exact").equals("none")
                ? List.of()
                : Functional.moments(model.components());
        Quadrature rule =
                Quadrature.tensor(size, size == 1 ? 7 : size == 2 ? 5 : 3, 1000).orElseThrow();
        return new Method(
                        "amortized",
                        () -> new AmortizedFilter(amortized, rule, statistics, lag),
                        (lag + 4L * size + 4) * (100 + 16L * size * (size + 1)))
                .smoothing(lag)
                .reporting(Stream.concat(
                                Stream.of("elbo"), statistics.stream().map(each -> "statistics." + each.path()))
                        .toList());
    }
}
