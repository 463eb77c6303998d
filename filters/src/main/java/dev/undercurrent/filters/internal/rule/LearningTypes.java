package dev.undercurrent.filters.internal.rule;

import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.learning.OnlineEm;
import dev.undercurrent.filters.internal.particle.ParticleFilterBuilder;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;

/** The learners, by the name that {@code learning.type} gives them. */
public final class LearningTypes {
    private static final String DEFAULT = "online-em";

    private static final Map<String, BiFunction<FilterRequest, ParticleFilterBuilder, FilterFactory>> BY_NAME =
            Map.of(DEFAULT, OnlineEm::configure);

    private LearningTypes() {}

    public static Set<String> names() {
        return BY_NAME.keySet();
    }

    static FilterFactory configure(FilterRequest request, ParticleFilterBuilder builder) {
        return request.rule()
                .section("learning")
                .choice("type", BY_NAME, DEFAULT)
                .apply(request, builder);
    }
}
