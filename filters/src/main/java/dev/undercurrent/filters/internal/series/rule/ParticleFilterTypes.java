package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.filter.learning.OnlineEm;
import dev.undercurrent.filters.internal.filter.particle.IndependentSampler;
import dev.undercurrent.filters.internal.filter.particle.ParticleFilterBuilder;
import dev.undercurrent.filters.internal.filter.particle.QuasiSampler;
import dev.undercurrent.filters.internal.filter.particle.SamplerSettings;
import dev.undercurrent.filters.internal.filter.smoothing.Paris;
import dev.undercurrent.filters.internal.filter.variance.Variances;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import java.util.function.Function;

/** Puts a particle sampler together with its variance estimators, its smoother and its learner. */
final class ParticleFilterTypes {
    static final FilterType SIR = FilterType.of(request -> sequential(request, false, false));
    static final FilterType GUIDED = FilterType.of(request -> sequential(request, true, false));
    static final FilterType AUXILIARY = FilterType.of(request -> sequential(request, true, true));
    static final FilterType QUASI_RANDOM = withoutVariance(QuasiSampler::configure);
    static final FilterType INDEPENDENT = withoutVariance(IndependentSampler::configure);

    private ParticleFilterTypes() {}

    private static FilterFactory sequential(FilterRequest request, boolean guided, boolean lookAhead) {
        SamplerSettings sampling = SamplerSettings.from(request.filter(), guided, lookAhead);
        ParticleFilterBuilder builder =
                new ParticleFilterBuilder(request.model(), sampling.particles(), sampling::sampler);
        if (guided && !lookAhead && !request.model().has(Capability.GUIDE)) {
            builder.note(
                    "this " + request.modelType() + " model offers no proposal, so guided moves particles as sir does");
        }
        return finish(request, Variances.attach(request, sampling, builder), builder);
    }

    private static FilterType withoutVariance(Function<FilterRequest, ParticleFilterBuilder> sampler) {
        return FilterType.of(request -> {
            request.noVariance();
            return finish(request, false, sampler.apply(request));
        });
    }

    private static FilterFactory finish(FilterRequest request, boolean smoothedError, ParticleFilterBuilder builder) {
        builder.rescue(request.filter().flag("rescue", true));
        caution(request, builder);
        Paris.attach(request, smoothedError, builder);
        return request.rule().has("learning")
                ? OnlineEm.configure(request, LearningTypes.settings(request.rule()), builder)
                : builder.build();
    }

    /** Says where particles are a poor choice for the model. */
    private static void caution(FilterRequest request, ParticleFilterBuilder builder) {
        Model model = request.model();
        if (!request.rule().has("learning")) {
            FilterChoice.exact(model, request.timed())
                    .ifPresent(exact -> builder.note(
                            "the " + exact + " filter is exact for this model, and quicker than particles: use filter: "
                                    + exact + ", or auto"));
        }
        boolean noiseless = (model.has(Linear.SWITCHING_DYNAMICS) || model.has(Linear.NORMAL_DYNAMICS))
                && !model.transition(Step.typical()).density().exists();
        if (noiseless) {
            builder.note(
                    "a component of this model's state has no noise of its own, so particles cannot renew it: their error bars become too narrow, above all in smoothing");
        }
    }
}
