package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.display.View;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the events of one series: anomalies, a lost track, a state that is or will be beyond a bound, and silence. It reads each step's report and adds
 * a sentence to it when trouble starts. An {@link Incident} for each kind keeps lasting trouble from raising an event at every tick.
 */
public final class EventDetector {
    /** A larger value is a glitch that would stay in the averages for thousands of ticks. */
    private static final double LARGEST_VALUE = 1e100;

    private final EventRules rules;
    private final View view;
    private final AnomalyDetector[] detectors;
    private final Incident anomaly;
    private final Incident lostTrack;
    private final Incident above;
    private final Incident below;

    /** One for each bound under {@code within}, by the name of its stored section. */
    private final Map<String, CrossingWatch> crossings;

    /** The step after which a silence was last reported, or −1. */
    private long silentAfter = -1;

    /** When the series' first day ends, if its ticks have times. */
    private @Nullable Instant firstDayEnd;

    public EventDetector(EventRules rules, View view, int observationSize) {
        this.rules = rules;
        this.view = view;
        detectors = new AnomalyDetector[observationSize];
        Arrays.setAll(detectors, c -> new AnomalyDetector());
        anomaly = new Incident(rules.holdOff());
        lostTrack = new Incident(rules.holdOff());
        above = new Incident(rules.holdOff());
        below = new Incident(rules.holdOff());
        crossings = rules.within().isPresent() ? watches(rules, view) : Map.of();
    }

    private static Map<String, CrossingWatch> watches(EventRules rules, View view) {
        Map<String, CrossingWatch> watches = new LinkedHashMap<>();
        rules.above().ifPresent(bound -> watches.put("will-cross above", new CrossingWatch(rules, view, bound, 1)));
        rules.below().ifPresent(bound -> watches.put("will-cross below", new CrossingWatch(rules, view, bound, -1)));
        return watches;
    }

    /** Takes a report that has been {@linkplain #inspect inspected} and has a state. {@code gap} is the seconds in a step, or NaN. */
    public void lookAhead(Report report, double gap, Supplier<Lookahead> future) {
        crossings.values().forEach(watch -> watch.inspect(report, gap, future));
    }

    /** Takes a report that has its step and its time. */
    public void inspect(Report report) {
        if (firstDayEnd == null && report.time != null) {
            firstDayEnd = report.time.plus(Duration.ofDays(1));
        }
        boolean firstDay = report.time != null && report.time.isBefore(firstDayEnd);
        for (int c = 0; c < Math.min(report.observed.length, report.expected.length); c++) {
            if (Math.abs(report.observed[c]) <= LARGEST_VALUE) {
                if (report.afterGap) {
                    detectors[c].resume(report.observed[c], report.expected[c]);
                }
                AnomalyDetector.Sign sign = detectors[c].observe(
                        report.observed[c], report.expected[c], rules.sensitivity(), firstDay, report.afterGap);
                if (sign != null && anomaly.starts(report)) {
                    report.add(Event.Kind.ANOMALY, Sentences.anomaly(sign, shown(report), c, detectors[c].longRun()));
                }
                if (detectors[c].stuck()) {
                    // Whatever a stuck value does to the filter belongs to the same incident.
                    anomaly.starts(report);
                    lostTrack.starts(report);
                }
            }
        }
        if (report.lostTrack && lostTrack.starts(report)) {
            report.add(
                    Event.Kind.LOST_TRACK,
                    report.fault != null
                            ? "The step came to nothing, as " + report.fault + "."
                            : Sentences.lostTrack(shown(report)));
        }
        if (report.state.length > 0
                && (rules.above().isPresent() || rules.below().isPresent())) {
            Marginal state = view.state(report.state)[rules.component()];
            rules.above().ifPresent(bound -> checkBound(Event.Kind.ABOVE, bound, state, report));
            rules.below().ifPresent(bound -> checkBound(Event.Kind.BELOW, bound, state, report));
        }
    }

    /** An incident starts when the whole interval is beyond the bound, and lasts while the mean is. */
    private void checkBound(Event.Kind kind, double bound, Marginal state, Report report) {
        boolean upper = kind == Event.Kind.ABOVE;
        Incident incident = upper ? above : below;
        boolean interval = upper ? state.lower() > bound : state.upper() < bound;
        boolean mean = upper ? state.mean() > bound : state.mean() < bound;
        if ((interval || (mean && incident.ongoing(report))) && incident.starts(report)) {
            report.add(kind, Sentences.bound(view.components().get(rules.component()), state, kind.label(), bound));
        }
    }

    /** The observation and its prediction, with any angles within their turn. */
    private Report shown(Report report) {
        Report shown = new Report(true);
        shown.observed = view.angles().wrapValues(report.observed);
        shown.expected = view.angles().wrapValues(report.expected);
        return shown;
    }

    /** The sentence for a silence after this step, unless the rule has no {@code silence} or it has been given. */
    public Optional<String> silenceAfter(long step) {
        Optional<String> sentence =
                rules.silence().filter(any -> step != silentAfter).map(Sentences::silence);
        silentAfter = sentence.isPresent() ? step : silentAfter;
        return sentence;
    }

    public void write(StateWriter out) {
        Stream.of(anomaly, lostTrack, above, below).forEach(incident -> incident.write(out));
        out.int64(silentAfter);
        out.time(firstDayEnd);
        Arrays.stream(detectors).forEach(detector -> detector.write(out));
    }

    public void read(StateReader in) {
        Stream.of(anomaly, lostTrack, above, below).forEach(incident -> incident.read(in));
        silentAfter = in.int64();
        firstDayEnd = in.time();
        Arrays.stream(detectors).forEach(detector -> detector.read(in));
    }

    public void writeSections(StateWriter out) {
        crossings.forEach((name, watch) -> out.section(name, watch::write));
    }

    public void readSections(StateReader in) {
        crossings.forEach((name, watch) -> in.section(name, watch::read));
    }

    /** Roughly its stored size. */
    public static long bytes(int observationSize) {
        return 100 + 470L * observationSize;
    }
}
