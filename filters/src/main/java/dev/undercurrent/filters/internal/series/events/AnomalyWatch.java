package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.filter.estimate.Lesson;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.Trouble;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.display.View;
import java.util.function.Consumer;

/** Watches the observed values of one series for anomalies, and keeps one incident for all of them. */
abstract class AnomalyWatch implements Lesson.Source {
    final Episode episode;
    final EventRules rules;
    final View view;

    AnomalyWatch(EventRules rules, View view) {
        this.rules = rules;
        this.view = view;
        episode = new Episode(rules, Event.Kind.ANOMALY, null);
    }

    /** The watch that suits a model. */
    static AnomalyWatch of(EventRules rules, View view, Model model) {
        return model.has(Capability.UNKNOWN_RELATIONS)
                ? new JointWatch(rules, view)
                : new SeparateWatch(rules, view, model.observationSize());
    }

    /** Takes a report that is not muted, and returns whether it had a value to judge. */
    abstract boolean inspect(Report report);

    /** Whether whatever the values do to the filter belongs to this anomaly, and is no lost track of its own. */
    boolean explainsLostTrack(Report report) {
        return false;
    }

    /**
     * Keeps the open incident going for a finding, or has {@code raise} open one. Returns false if the rule does not ask for its direction.
     *
     * @param side 1 for a rise and −1 for a fall
     */
    final boolean tell(int side, boolean severe, Report report, Consumer<Incident.Direction> raise) {
        Incident.Direction direction = side > 0 ? Incident.Direction.UP : Incident.Direction.DOWN;
        if (rules.direction().orElse(direction) != direction) {
            return false;
        }
        Trouble open = episode.incident(report);
        if (open != null && severe && rules.holdOff().equals(HoldOff.USUAL)) {
            // A blip must not hide the outage that follows it. A hold-off that the user has set is kept to.
            boolean opposite = open.direction() != direction;
            boolean worse = open.severity() == Incident.Severity.WARNING
                    && rules.severity().isEmpty();
            if ((opposite || worse) && episode.quietTicks(report) >= HoldOff.USUAL.fewestTicks()) {
                episode.closeEarly(report);
            } else if (opposite) {
                return true;
            }
        }
        if (episode.ongoing(report)) {
            episode.sign(report);
        } else {
            raise.accept(direction);
        }
        return true;
    }

    abstract void write(StateWriter out);

    abstract void read(StateReader in);

    /** Reads an older layout, if this kind of watch had one. */
    void migrate(StateReader in) {}
}
