package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.filter.estimate.Lesson;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.Trouble;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.display.View;
import dev.undercurrent.filters.internal.series.events.anomaly.AnomalyDetector;
import dev.undercurrent.filters.internal.series.events.anomaly.Finding;
import dev.undercurrent.filters.internal.series.events.anomaly.Reading;
import java.util.Arrays;

/** Watches the observed values of one series for anomalies, with a detector for each and one incident for all. */
final class AnomalyWatch implements Lesson.Source {
    /** A larger value is a glitch whose square would overflow. */
    private static final double LARGEST_VALUE = 1e100;

    final Episode episode;
    private final EventRules rules;
    private final View view;
    private final AnomalyDetector[] detectors;

    AnomalyWatch(EventRules rules, View view, int observationSize) {
        this.rules = rules;
        this.view = view;
        episode = new Episode(rules, Event.Kind.ANOMALY, null);
        detectors = new AnomalyDetector[observationSize];
        Arrays.setAll(detectors, c -> new AnomalyDetector(rules.sensitivity(), rules.acceptAfter()));
    }

    /** Only a filter of one value asks. */
    @Override
    public Lesson lessonOf(Report report) {
        return canJudge(report, 0) ? detectors[0].lessonOf(reading(report, 0)) : Lesson.USUAL;
    }

    private static boolean canJudge(Report report, int value) {
        return value < Math.min(report.observed.length, report.expected.length)
                && Math.abs(report.observed[value]) <= LARGEST_VALUE
                && Math.abs(report.expected[value].mean()) + report.expected[value].sd() <= LARGEST_VALUE;
    }

    private static Reading reading(Report report, int value) {
        return new Reading(
                report.observed[value], report.expected[value], report.patterns, report.time, report.afterGap);
    }

    /** Takes a report that is not muted, and returns whether it had a value to judge. */
    boolean inspect(Report report) {
        boolean judged = false;
        boolean troubled = false;
        boolean accepted = false;
        for (int c = 0; c < detectors.length; c++) {
            if (canJudge(report, c)) {
                judged = true;
                Finding finding = detectors[c].observe(reading(report, c));
                troubled |= finding != null && tell(finding, c, report);
                accepted |= detectors[c].accepted();
            }
        }
        if (accepted && !troubled) {
            episode.accept(report);
        }
        return judged;
    }

    /** Opens an incident for a finding, or keeps the open one going. Returns false if the rule does not ask for its direction. */
    private boolean tell(Finding finding, int value, Report report) {
        Incident.Direction direction = finding.side() > 0 ? Incident.Direction.UP : Incident.Direction.DOWN;
        if (rules.direction().orElse(direction) != direction) {
            return false;
        }
        Trouble open = episode.incident(report);
        if (open != null && finding.severe() && rules.holdOff().equals(HoldOff.USUAL)) {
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
            String sentence = Sentences.anomaly(finding, report, view, value);
            episode.raise(report, direction, finding.severe(), finding.since(), sentence);
        }
        return true;
    }

    /**
     * Whether whatever the values do to the filter belongs to this anomaly, and is no lost track of its own. A filter that
     * clips wild values is surprised at both ends of any anomaly, and comes to no harm by that.
     */
    boolean explainsLostTrack(Report report) {
        for (AnomalyDetector detector : detectors) {
            if (detector.stuck() || (report.clipped && detector.inExcursion())) {
                return true;
            }
        }
        return false;
    }

    void write(StateWriter out) {
        Arrays.stream(detectors).forEach(detector -> detector.write(out));
    }

    void read(StateReader in) {
        Arrays.stream(detectors).forEach(detector -> detector.read(in));
    }

    /** Reads the older layout, which starts with the end of the series' first day. */
    void migrate(StateReader in) {
        in.time();
        Arrays.stream(detectors).forEach(detector -> detector.migrate(in));
    }
}
