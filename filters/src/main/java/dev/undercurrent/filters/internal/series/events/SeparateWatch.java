package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.internal.filter.estimate.Lesson;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.display.View;
import dev.undercurrent.filters.internal.series.events.anomaly.AnomalyDetector;
import dev.undercurrent.filters.internal.series.events.anomaly.Finding;
import dev.undercurrent.filters.internal.series.events.anomaly.Reading;
import java.util.Arrays;

/** Watches the observed values of one series for anomalies, with a detector for each. */
final class SeparateWatch extends AnomalyWatch {
    /** A larger value is a glitch whose square would overflow. */
    private static final double LARGEST_VALUE = 1e100;

    private final AnomalyDetector[] detectors;

    SeparateWatch(EventRules rules, View view, int observationSize) {
        super(rules, view);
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

    @Override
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

    private boolean tell(Finding finding, int value, Report report) {
        return tell(
                finding.side(),
                finding.severe(),
                report,
                direction -> episode.raise(
                        report,
                        direction,
                        finding.severe(),
                        finding.since(),
                        Sentences.anomaly(finding, report, view, value)));
    }

    /** A filter that clips wild values is surprised at both ends of any anomaly, and comes to no harm by that. */
    @Override
    boolean explainsLostTrack(Report report) {
        for (AnomalyDetector detector : detectors) {
            if (detector.stuck() || (report.clipped && detector.inExcursion())) {
                return true;
            }
        }
        return false;
    }

    @Override
    void write(StateWriter out) {
        Arrays.stream(detectors).forEach(detector -> detector.write(out));
    }

    @Override
    void read(StateReader in) {
        Arrays.stream(detectors).forEach(detector -> detector.read(in));
    }

    /** Reads the older layout, which starts with the end of the series' first day. */
    @Override
    void migrate(StateReader in) {
        in.time();
        Arrays.stream(detectors).forEach(detector -> detector.migrate(in));
    }
}
