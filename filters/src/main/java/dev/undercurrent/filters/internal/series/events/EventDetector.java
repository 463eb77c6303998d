package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.filter.estimate.Lesson;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.Trouble;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.display.View;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the trouble of one series: anomalies, a lost track, a state that is or will be beyond a bound, and silence. It reads each step's
 * report, and opens and closes the incidents in it. Each kind has an {@link Episode}, which keeps lasting trouble to one incident.
 */
public final class EventDetector {
    private static final String SECTION = "detectors";

    /** Earlier releases wrote this one, with another kind of anomaly detector. */
    private static final String FORMER_SECTION = "events";

    private final EventRules rules;
    private final View view;
    private final AnomalyWatch anomalies;
    private final Episode lostTrack;
    private final BoundWatch above;
    private final BoundWatch below;

    /** One for each bound under {@code within}. */
    private final List<CrossingWatch> crossings = new ArrayList<>(0);

    /** The episodes of the trouble that the rule looks for. */
    private final List<Episode> episodes = new ArrayList<>(2);

    /** The step after which a silence was last reported, or −1. */
    private long silentAfter = -1;

    public EventDetector(EventRules rules, View view, Model model) {
        this.rules = rules;
        this.view = view;
        anomalies = AnomalyWatch.of(rules, view, model);
        lostTrack = new Episode(rules, Event.Kind.LOST_TRACK, null);
        above = new BoundWatch(rules, view, Event.Kind.ABOVE);
        below = new BoundWatch(rules, view, Event.Kind.BELOW);
        if (rules.within().isPresent()) {
            rules.above().ifPresent(bound -> crossings.add(new CrossingWatch(rules, view, bound, 1)));
            rules.below().ifPresent(bound -> crossings.add(new CrossingWatch(rules, view, bound, -1)));
        }
        episodes.addAll(List.of(anomalies.episode, lostTrack));
        Stream.of(above, below).filter(BoundWatch::isSet).forEach(watch -> episodes.add(watch.episode));
        crossings.forEach(watch -> episodes.add(watch.episode));
    }

    /** Ends every episode, after its incident has been closed between two steps. */
    public void forgetEpisodes() {
        episodes.forEach(Episode::forget);
    }

    /** Whether an open incident is one that this detector will close in its time. */
    public boolean follows(Trouble trouble) {
        for (Episode episode : episodes) {
            if (episode.owns(trouble)) {
                return true;
            }
        }
        return false;
    }

    /** What tells the series' filter which values are part of an anomaly. */
    public Lesson.Source lessons() {
        return anomalies;
    }

    /** Takes a report that has its step, its time and the incidents that were open before it. */
    public void inspect(Report report) {
        if (report.muted) {
            episodes.forEach(episode -> episode.end(report, false));
            return;
        }
        anomalies.episode.begin(report);
        anomalies.episode.end(report, anomalies.inspect(report));
        inspectTrack(report);
        inspectBound(above, report);
        inspectBound(below, report);
    }

    private void inspectTrack(Report report) {
        lostTrack.begin(report);
        if (anomalies.explainsLostTrack(report) || (report.lostTrack && lostTrack.ongoing(report))) {
            lostTrack.sign(report);
        } else if (report.lostTrack) {
            String sentence = report.fault != null
                    ? "The step came to nothing, as " + report.fault + "."
                    : Sentences.lostTrack(Sentences.shown(report, view));
            lostTrack.raise(report, null, false, report.time, sentence);
        }
        lostTrack.end(report, report.observed.length > 0);
    }

    private static void inspectBound(BoundWatch watch, Report report) {
        if (watch.isSet()) {
            watch.episode.begin(report);
            if (report.state.length > 0) {
                watch.inspect(report);
            }
            watch.episode.end(report, report.state.length > 0);
        }
    }

    /** Takes a report that has been {@linkplain #inspect inspected} and has a state. {@code gap} is the seconds in a step, or NaN. */
    public void lookAhead(Report report, double gap, Supplier<Lookahead> future) {
        if (!report.muted) {
            crossings.forEach(watch -> watch.inspect(report, gap, future));
        }
    }

    /** The incident of a silence after this step, unless the rule has no {@code silence} or it has been given. */
    public Optional<Trouble> silenceAfter(long step, @Nullable Instant time) {
        if (rules.silence().isEmpty() || step == silentAfter) {
            return Optional.empty();
        }
        silentAfter = step;
        return Optional.of(new Trouble(
                Event.Kind.SILENT,
                null,
                rules.severity().orElse(Incident.Severity.WARNING),
                time,
                step,
                time,
                Sentences.silence(rules.silence().get()),
                List.of()));
    }

    public void writeSections(StateWriter out) {
        out.section(SECTION, body -> {
            storedEpisodes().forEach(episode -> episode.write(body));
            body.int64(silentAfter);
            anomalies.write(body);
        });
        crossings.forEach(watch -> out.section(watch.sectionName(), watch::write));
        episodes.forEach(episode -> episode.writeSections(out));
    }

    public void readSections(StateReader in) {
        in.section(SECTION, body -> anomalies.read(afterEpisodes(body)));
        in.section(FORMER_SECTION, body -> anomalies.migrate(afterEpisodes(body)));
        crossings.forEach(watch -> in.section(watch.sectionName(), watch::read));
        episodes.forEach(episode -> episode.readSections(in));
    }

    /** Reads what both layouts start with. */
    private StateReader afterEpisodes(StateReader in) {
        storedEpisodes().forEach(episode -> episode.read(in));
        silentAfter = in.int64();
        return in;
    }

    private Stream<Episode> storedEpisodes() {
        return Stream.of(anomalies.episode, lostTrack, above.episode, below.episode);
    }

    /** Roughly the heap that it takes. */
    public static long bytes(int observationSize) {
        return 520 + 1100L * observationSize;
    }
}
