package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.internal.model.Model;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A kind of filter, as {@code filter.type} names it: what it needs of a model, and how it is configured.
 *
 * @param unmetNeed for a model that it cannot run, the words that continue "it needs"
 * @param whyNoGaps why it cannot run a rule that has an interval, if it cannot
 * @param configure reads its settings, for a model that meets its needs
 */
public record FilterType(
        Function<Model, Optional<String>> unmetNeed,
        Optional<String> whyNoGaps,
        Function<FilterRequest, FilterFactory> configure) {
    /** A filter that runs any model. */
    public static FilterType of(Function<FilterRequest, FilterFactory> configure) {
        return new FilterType(model -> Optional.empty(), Optional.empty(), configure);
    }

    public FilterType needing(Predicate<Model> test, String need) {
        return new FilterType(
                model -> unmetNeed.apply(model).or(() -> test.test(model) ? Optional.empty() : Optional.of(need)),
                whyNoGaps,
                configure);
    }

    public FilterType withoutGaps(String why) {
        return new FilterType(unmetNeed, Optional.of(why), configure);
    }

    /** {@code timed} says that steps may span any time. */
    public boolean canRun(Model model, boolean timed) {
        return !(timed && whyNoGaps.isPresent()) && unmetNeed.apply(model).isEmpty();
    }

    /** The factory, or an error that says why this filter cannot serve the request. */
    public FilterFactory factory(FilterRequest request) {
        if (request.timed() && whyNoGaps.isPresent()) {
            throw request.rule()
                    .error(
                            "interval",
                            "is set, but the " + request.filterType() + " filter cannot span gaps: " + whyNoGaps.get());
        }
        unmetNeed.apply(request.model()).ifPresent(need -> {
            throw request.impossible(need);
        });
        return configure.apply(request);
    }
}
