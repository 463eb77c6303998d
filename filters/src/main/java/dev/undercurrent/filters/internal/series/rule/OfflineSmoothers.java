package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.offline.JointDensity;
import dev.undercurrent.filters.internal.filter.offline.OfflineSmoother;
import dev.undercurrent.filters.internal.filter.offline.ParticleGibbs;
import dev.undercurrent.filters.internal.filter.offline.RecordingFilter;
import dev.undercurrent.filters.internal.filter.offline.TwoParticleFilters;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.prior.Prior;
import dev.undercurrent.filters.internal.model.prior.PriorLaws;
import java.util.Optional;

/** Assembles a rule whose filter only records the steps that it takes, for a smoother that passes over them many times. */
final class OfflineSmoothers {
    private static final int GIBBS_PARTICLES = 20;
    private static final int TWO_FILTER_PARTICLES = 1000;
    private static final int MAX_PARTICLES = 10_000;

    private OfflineSmoothers() {}

    static FilterFactory configure(FilterRequest request) {
        Settings rule = request.rule();
        Model model = request.model();
        int sweeps = request.options().method().orElseThrow().sweeps();
        boolean gibbs = sweeps > 0;
        boolean samples = LearningTypes.samplesParameters(rule);
        if (rule.has("learning") && !(samples && gibbs)) {
            String why = gibbs ? " learns only from a prior: give one" : " needs known parameters: fit them first";
            throw rule.error("learning", "is set, but " + request.filterType() + why);
        }
        if (model.has(Capability.ONE_FILTER)
                || !model.transition(Step.typical()).density().exists()) {
            throw rule.error(
                    "model",
                    "cannot be smoothed by " + request.filterType()
                            + ", which needs a transition that has a density, and so noise in every component. Leave out the method");
        }
        if (samples && !JointDensity.exists(model)) {
            throw rule.error(
                    PriorLaws.KEY,
                    "is set, but gibbs cannot draw this model's parameters, as the density of its first state or of a step is not known in full. Use fit --method smc, and then smooth without a prior");
        }
        if (!gibbs && (!model.has(Capability.UNCONSTRAINED) || model.freeComponents() < model.columns())) {
            throw rule.error(
                    "model",
                    "cannot be smoothed by two-filter, which needs a state of real numbers with no bounds or regimes. Leave out the method");
        }
        int particles = request.filter().given().containsKey("particles")
                ? request.filter().integer("particles", 2, MAX_PARTICLES, 0)
                : gibbs ? GIBBS_PARTICLES : TWO_FILTER_PARTICLES;
        FilterFactory forward =
                FilterTypes.configure(request.parametric(), rule, request.timed(), request.seed(), BuildOptions.PLAIN);
        OfflineSmoother smoother = gibbs
                ? new ParticleGibbs(
                        model,
                        samples ? Optional.of(Prior.of(request.parametric(), rule)) : Optional.empty(),
                        particles,
                        sweeps,
                        request.options().progress())
                : new TwoParticleFilters(model, particles);
        return RecordingFilter.around(forward, smoother, request.filterType());
    }
}
