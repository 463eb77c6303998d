package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.posterior.Smc2;
import dev.undercurrent.filters.internal.filter.posterior.Smc2Settings;
import dev.undercurrent.filters.internal.filter.posterior.Smc2Setup;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.prior.Prior;
import dev.undercurrent.filters.internal.model.prior.PriorLaws;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Assembles a rule under SMC², whose {@code filter} section describes the filter that each parameter particle runs. */
final class InnerFilters {
    private static final Set<String> PARTICLE_FILTERS = Set.of("sir", "guided", "apf", "sqmc");

    /** The noise of a likelihood grows with the ticks over the particles, so by default there is a particle for this many ticks of the window. */
    private static final int TICKS_PER_PARTICLE = 4;

    private static final int LEAST_PARTICLES = 100;

    private InnerFilters() {}

    static FilterFactory underSmc2(FilterRequest request) {
        Settings rule = request.rule();
        if (request.options().keepsEveryStep()) {
            throw rule.error("learning", "is smc2, under which only Gibbs sampling smooths: use --method gibbs");
        }
        request.refuseStatistics();
        for (String key : List.of("smoothing", "variance")) {
            if (rule.has(key) && !rule.section(key).given().equals(Map.of("type", "none"))) {
                throw rule.error(key, "is set, but smc2 has none");
            }
            rule.section(key).text("type", "none");
        }
        Smc2Settings settings = Smc2Settings.from(LearningTypes.settings(rule));
        Settings trial = FilterTypes.alone(withDefaults(request, settings.window()));
        FilterFactory typical =
                FilterTypes.configure(request.parametric(), trial, request.timed(), request.seed(), BuildOptions.PLAIN);
        trial.finish();
        Map<String, Object> effective = trial.section("filter").effective();
        effective.forEach(request.filter()::record);
        // A user's model may be an object, whose hash differs from run to run, so the identity is made of values alone.
        int identity = 31 * request.parametric().values().fingerprint()
                + rule.section(PriorLaws.KEY).effective().hashCode();
        return Smc2.factory(new Smc2Setup(
                settings,
                Prior.of(request.parametric(), rule),
                typical,
                model -> at(model, effective, request),
                request.model().has(Capability.CENTRED_PRIOR),
                identity));
    }

    private static Map<String, Object> withDefaults(FilterRequest request, int window) {
        Map<String, Object> filter = request.filter().given();
        if (filter.getOrDefault("type", FilterChoice.AUTO).equals(FilterChoice.AUTO)) {
            Optional<String> exact = filter.containsKey("particles")
                    ? Optional.empty()
                    : FilterChoice.withoutSampling(request.model(), request.timed());
            filter.put("type", exact.orElse(FilterChoice.ofParticles(request.model())));
        }
        String type = String.valueOf(filter.get("type"));
        if (FilterTypes.TRAINED.contains(type)) {
            String problem = "is smc2, but " + type + " is trained for one set of parameters: use another filter";
            throw request.rule().error("learning", problem);
        }
        if (PARTICLE_FILTERS.contains(type)) {
            filter.putIfAbsent("particles", Math.max(LEAST_PARTICLES, window / TICKS_PER_PARTICLE));
        }
        if (PARTICLE_FILTERS.contains(type) || type.equals("isir")) {
            // A step that is redone would bias the likelihood, on which the moves rest.
            filter.putIfAbsent("rescue", false);
        }
        return filter;
    }

    /** Empty for a member of the family that the filter cannot run. */
    private static Optional<FilterFactory> at(
            ParametricModel model, Map<String, Object> filter, FilterRequest request) {
        try {
            return Optional.of(FilterTypes.configure(
                    model, FilterTypes.alone(filter), request.timed(), request.seed(), BuildOptions.PLAIN));
        } catch (SettingException cannot) {
            return Optional.empty();
        }
    }
}
