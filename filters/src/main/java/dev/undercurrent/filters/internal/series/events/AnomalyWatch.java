package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.display.View;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Watches the observed values of one series for anomalies, with a detector for each and one incident for all. */
final class AnomalyWatch {
    /** A larger value is a glitch that would stay in the averages for thousands of ticks. */
    private static final double LARGEST_VALUE = 1e100;

    final Episode episode;
    private final EventRules rules;
    private final View view;
    private final AnomalyDetector[] detectors;

    /** When the series' first day ends, if its ticks have times. */
    private @Nullable Instant firstDayEnd;

    AnomalyWatch(EventRules rules, View view, int observationSize) {
        this.rules = rules;
        this.view = view;
        episode = new Episode(rules, Event.Kind.ANOMALY, null);
        detectors = new AnomalyDetector[observationSize];
        Arrays.setAll(detectors, c -> new AnomalyDetector());
    }

    /** Takes a report that is not muted, and returns whether it had a value to judge. */
    boolean inspect(Report report) {
        if (firstDayEnd == null && report.time != null) {
            firstDayEnd = report.time.plus(Duration.ofDays(1));
        }
        boolean firstDay = report.time != null && report.time.isBefore(firstDayEnd);
        boolean judged = false;
        for (int c = 0; c < Math.min(report.observed.length, report.expected.length); c++) {
            if (Math.abs(report.observed[c]) <= LARGEST_VALUE) {
                judged = true;
                if (report.afterGap) {
                    detectors[c].resume(report.observed[c], report.expected[c]);
                }
                AnomalyDetector.Sign sign = detectors[c].observe(
                        report.observed[c], report.expected[c], rules.sensitivity(), firstDay, report.afterGap);
                Incident.Direction direction = report.observed[c] > report.expected[c].mean()
                        ? Incident.Direction.UP
                        : Incident.Direction.DOWN;
                if (sign != null && !episode.ongoing(report) && rules.direction().orElse(direction) == direction) {
                    episode.raise(
                            report,
                            direction,
                            false,
                            report.time,
                            Sentences.anomaly(sign, Sentences.shown(report, view), c, detectors[c].longRun()));
                } else if (episode.ongoing(report) && (sign != null || detectors[c].stuck())) {
                    episode.sign(report);
                }
            }
        }
        return judged;
    }

    /** Whether whatever the values do to the filter belongs to this anomaly, and is no lost track of its own. */
    boolean explainsLostTrack() {
        for (AnomalyDetector detector : detectors) {
            if (detector.stuck()) {
                return true;
            }
        }
        return false;
    }

    void write(StateWriter out) {
        out.time(firstDayEnd);
        Arrays.stream(detectors).forEach(detector -> detector.write(out));
    }

    void read(StateReader in) {
        firstDayEnd = in.time();
        Arrays.stream(detectors).forEach(detector -> detector.read(in));
    }
}
