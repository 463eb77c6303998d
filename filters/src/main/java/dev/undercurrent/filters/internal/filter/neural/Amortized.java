package dev.undercurrent.filters.internal.filter.neural;

import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Quadrature;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import java.util.List;
import java.util.Optional;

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

    public static final FilterType TYPE = FilterType.of(Amortized::configure)
            .withoutGaps("its network is trained on single steps")
            .needing(
                    Amortized::suits,
                    "linear dynamics in at most " + MAX_STATE_SIZE
                            + " dimensions, with normal noise in each, and either a stationary state or linear observations");

    private static boolean suits(Model model) {
        return model.has(Linear.DYNAMICS)
                && model.transition(Step.typical()).density().exists()
                && model.prior(new Step()).density().exists()
                && model.columns() <= MAX_STATE_SIZE
                && (model.has(Capability.STATIONARY) || model.has(Linear.OBSERVATION_MEAN));
    }

    /** The linear map that leads into a step. */
    static LinearMap dynamics(Model model, Step step) {
        return model.find(Linear.DYNAMICS).orElseThrow().apply(step).map();
    }

    private static FilterFactory configure(FilterRequest request) {
        Model model = request.model();
        LinearMap dynamics = dynamics(model, Step.typical());
        Settings settings = request.filter();
        boolean conjugate = settings.choice("update", Update.LEARNED) == Update.CONJUGATE;
        if (conjugate && (model.columns() > 1 || !model.has(Capability.STATIONARY))) {
            throw request.impossible("a stationary state of one component for the conjugate update");
        }
        Optional<LinearMap> reading = conjugate
                ? Optional.empty()
                : model.find(Linear.OBSERVATION_MEAN).map(mean -> mean.apply(Step.typical()));
        int iterations = settings.integer("iterations", 1, 1_000_000, 1500);
        int lag = request.exactLag();
        if (!settings.has("weights")) {
            request.rule().finish();
            ElboTraining training = new ElboTraining(model, dynamics, reading, conjugate, request.seed());
            UpdateNetwork trained = training.run(iterations, request.options().progress());
            settings.supply("weights", trained.toSettings());
        }
        int size = model.columns();
        UpdateNetwork network = UpdateNetwork.from(settings.section("weights"), size, model.observationSize());
        Amortized amortized = new Amortized(model, dynamics, reading, network);
        List<Functional> statistics = request.smoothing().text("type", "exact").equals("none")
                ? List.of()
                : Functional.moments(model.components());
        Quadrature rule =
                Quadrature.tensor(size, size == 1 ? 7 : size == 2 ? 5 : 3, 1000).orElseThrow();
        long bytes = (lag + 4L * size + 4) * (100 + 16L * size * (size + 1));
        return new FilterFactory("amortized", () -> new AmortizedFilter(amortized, rule, statistics, lag), bytes)
                .smoothing(lag)
                .reporting(List.of("elbo"))
                .reporting(statistics.stream()
                        .map(each -> "statistics." + each.path())
                        .toList());
    }
}
