package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.model.display.View;
import java.util.OptionalDouble;

/** Watches a component of the state for one bound. An incident opens when the whole interval is beyond it, and lasts while the mean is. */
final class BoundWatch {
    /** A state that is this many standard deviations beyond the bound when it is first seen there has leapt over it, which is critical. */
    private static final double LEAP = 10;

    final Episode episode;
    private final OptionalDouble bound;
    private final Event.Kind kind;
    private final int component;
    private final View view;

    /** {@code kind} is {@code ABOVE} or {@code BELOW}. The rule need not have that bound. */
    BoundWatch(EventRules rules, View view, Event.Kind kind) {
        this.kind = kind;
        this.view = view;
        episode = new Episode(rules, kind, null);
        bound = kind == Event.Kind.ABOVE ? rules.above() : rules.below();
        component = rules.component();
    }

    boolean isSet() {
        return bound.isPresent();
    }

    /** Takes a report that has a state. */
    void inspect(Report report) {
        Marginal state = view.state(report.state)[component];
        boolean upper = kind == Event.Kind.ABOVE;
        double limit = bound.getAsDouble();
        double excess = upper ? state.mean() - limit : limit - state.mean();
        if (episode.incident(report) != null) {
            if (excess > 0) {
                episode.sign(report);
            }
        } else if (upper ? state.lower() > limit : state.upper() < limit) {
            episode.raise(
                    report,
                    upper ? Incident.Direction.UP : Incident.Direction.DOWN,
                    excess > LEAP * state.sd(),
                    report.time,
                    Sentences.bound(view.components().get(component), state, kind.label(), limit));
        }
    }
}
