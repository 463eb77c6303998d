package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Blame;
import dev.undercurrent.filters.internal.filter.estimate.Lesson;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.display.View;
import dev.undercurrent.filters.internal.series.events.joint.JointDetector;
import dev.undercurrent.filters.internal.series.events.joint.JointFinding;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Watches values that move together, with one detector for all, and names those that are to blame for an anomaly. */
final class JointWatch extends AnomalyWatch {
    /** A value with a smaller share of the blame is not named, unless it has the largest. */
    private static final double LEAST_SHARE = 0.05;

    private final JointDetector detector;

    JointWatch(EventRules rules, View view) {
        super(rules, view);
        detector = new JointDetector(view.components().size(), rules.sensitivity(), rules.acceptAfter());
    }

    @Override
    public Lesson lessonOf(Report report) {
        // A filter that has started again must learn before anything can be judged.
        return report.relations == null ? Lesson.USUAL : detector.lesson();
    }

    @Override
    boolean inspect(Report report) {
        if (report.relations == null) {
            return report.observed.length > 0;
        }
        JointFinding finding =
                detector.observe(report.modelled, report.relations, report.time, episode.incident(report) != null);
        if (finding != null && episode.incident(report) != null && episode.quietTicks(report) == 0) {
            // One fault pushes some values up and others down, so a change of side is no new trouble.
            episode.sign(report);
        } else if (finding != null) {
            tell(
                    finding.side(),
                    finding.severe(),
                    report,
                    direction -> episode.raise(
                            report,
                            direction,
                            finding.severe(),
                            finding.since(),
                            Sentences.anomaly(finding, report, view),
                            blame(finding)));
        } else if (detector.accepted()) {
            episode.accept(report);
        }
        return true;
    }

    private List<Blame> blame(JointFinding finding) {
        return IntStream.range(0, finding.shares().size())
                .filter(value -> value == finding.value() || finding.shares().get(value) >= LEAST_SHARE)
                .mapToObj(value ->
                        new Blame(view.components().get(value), finding.shares().get(value)))
                .sorted(Comparator.comparingDouble(Blame::share).reversed())
                .toList();
    }

    @Override
    void write(StateWriter out) {
        detector.write(out);
    }

    @Override
    void read(StateReader in) {
        detector.read(in);
    }
}
