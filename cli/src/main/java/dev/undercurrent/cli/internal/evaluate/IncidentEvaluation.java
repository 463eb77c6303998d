package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import dev.undercurrent.filters.internal.fit.backtest.incidents.AlarmScore;
import dev.undercurrent.filters.internal.fit.backtest.incidents.LabelledIncidents;
import dev.undercurrent.filters.internal.fit.backtest.incidents.Replay;
import dev.undercurrent.filters.internal.fit.backtest.incidents.Tolerance;
import dev.undercurrent.filters.internal.fit.backtest.incidents.ZScoreRule;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Runs every series of a file under each configuration and sensitivity, and under the z-score, and keeps the scores. */
public final class IncidentEvaluation {
    /** A configuration's rules at each sensitivity, and the series as it reads them. */
    private record Entry(Map<Detector, Rules> detectors, List<Prepared> series) {}

    private record Prepared(RecordedSeries recorded, LabelledIncidents labels) {
        String name() {
            return recorded.history().name();
        }
    }

    private final IncidentOptions options;
    private final Start start;
    private final List<Entry> entries = new ArrayList<>();
    private final Set<String> unscored = new LinkedHashSet<>();
    private final Map<String, Map<Detector, AlarmScore>> scores = new LinkedHashMap<>();

    public IncidentEvaluation(IncidentOptions options, Start start) {
        this.options = options;
        this.start = start;
    }

    /** Adds a configuration. The z-score is run on the series of the first. */
    public void add(String name, Rules rules, InputMapping input, List<RecordedSeries> series) {
        Tolerance tolerance = options.tolerance();
        List<Prepared> prepared = new ArrayList<>();
        for (RecordedSeries each : series) {
            History history = each.history();
            Timeline timeline = new Timeline(history.ticks());
            if (tolerance.time().isPresent()
                    && !timeline.isTimed()
                    && !each.labelled().isEmpty()) {
                throw new InputException(
                        "--tolerance is a duration, but some rows have no time: give it in ticks, or name the column with --time");
            }
            LabelledIncidents labels = new LabelledIncidents(
                    timeline, each.labelled(), history.muted(), start.first(timeline, input.zone()), tolerance);
            // A lone tick has no gap to another, and would leave all series together without rates by the week.
            if (labels.hasScoredTicks() && timeline.size() > 1) {
                prepared.add(new Prepared(each, labels));
            } else {
                unscored.add(history.name());
            }
        }
        if (prepared.isEmpty()) {
            throw new InputException(name + ": no tick can be scored. With " + start.option()
                    + ", a series needs ticks after the start that are not muted");
        }
        entries.add(new Entry(Sensitivities.vary(name, rules, input.feed(), options.sensitivities()), prepared));
    }

    /** The number of steps that {@link #run} takes. */
    public long steps() {
        return entries.stream()
                .mapToLong(entry -> entry.detectors.size()
                        * entry.series.stream()
                                .mapToLong(each -> each.recorded.arrivals().size())
                                .sum())
                .sum();
    }

    /** Runs them all. {@code stepped} hears of each step, and {@code failures} of each that throws, both on several threads at once. */
    public void run(Runnable stepped, Consumer<StepFailure> failures) {
        for (Entry entry : entries) {
            List<Detector> detectors = List.copyOf(entry.detectors.keySet());
            List<Rules> rules = List.copyOf(entry.detectors.values());
            for (Prepared each : entry.series) {
                // An open incident changes what the filter learns, so each sensitivity needs a run of its own.
                List<AlarmScore> found = rules.parallelStream()
                        .map(own -> {
                            Rule rule = own.find(each.name()).orElseThrow();
                            Series series = each.recorded
                                    .history()
                                    .start()
                                    .map(snapshot -> Series.restore(each.name(), rule, snapshot))
                                    .orElseGet(() -> new Series(each.name(), rule));
                            // Ticks that the saved state held, and incidents that it had open, are no part of this
                            // file.
                            series.release(estimate -> {});
                            series.onFailure(failures);
                            return each.labels.score(Replay.alarms(series, each.recorded.arrivals(), stepped));
                        })
                        .toList();
                for (int k = 0; k < detectors.size(); k++) {
                    scoresOf(each).put(detectors.get(k), found.get(k));
                }
            }
        }
        for (Prepared each : entries.get(0).series) {
            ZScoreRule rule = new ZScoreRule(each.recorded.history());
            for (double threshold : ZScoreRule.THRESHOLDS) {
                scoresOf(each).put(Detector.zScore(threshold), each.labels.score(rule.alarms(threshold)));
            }
        }
    }

    private Map<Detector, AlarmScore> scoresOf(Prepared series) {
        return scores.computeIfAbsent(series.name(), any -> new LinkedHashMap<>());
    }

    boolean hasLabels() {
        return options.hasLabels();
    }

    /** Every series' sheet, and then that of all together if there are several. So the last is always of the whole file. */
    List<AlarmSheet> sheets() {
        List<AlarmSheet> sheets = new ArrayList<>();
        scores.forEach((series, own) -> sheets.add(new AlarmSheet(Optional.of(series), 1, own)));
        if (sheets.size() > 1) {
            List<Detector> detectors = Stream.concat(
                            entries.stream().flatMap(entry -> entry.detectors.keySet().stream()),
                            ZScoreRule.THRESHOLDS.stream().map(Detector::zScore))
                    .toList();
            sheets.add(AlarmSheet.pooled(sheets, detectors));
        }
        return sheets;
    }

    private AlarmSheet whole() {
        List<AlarmSheet> sheets = sheets();
        return sheets.get(sheets.size() - 1);
    }

    /** What to put in the configuration. */
    public Advice advice() {
        return Advice.from(whole());
    }

    /** What a reader of the scores must know, in whole sentences. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        Collection<AlarmScore> totals = whole().scores().values();
        if (totals.stream().map(score -> score.time().ticks()).distinct().count() > 1) {
            notes.add(
                    "The configurations score different ticks, because of their matches, mutes or rejected rows, so their counts do not quite compare.");
        }
        if (!unscored.isEmpty()) {
            notes.add("Too short to score with " + start.option() + ", or muted: " + Words.some(List.copyOf(unscored))
                    + ".");
        }
        int inWarmUp = count(LabelledIncidents::inWarmUp);
        if (inWarmUp > 0) {
            notes.add("Labelled incidents in the warm-up, which are not scored: " + inWarmUp
                    + ". An earlier --from would take them in.");
        }
        int muted = count(LabelledIncidents::muted);
        if (muted > 0) {
            notes.add("Labelled incidents under mute, which are not scored: " + muted + ".");
        }
        if (hasLabels() && totals.stream().allMatch(score -> score.labelled() == 0)) {
            notes.add("No labelled incident is scored, so every page counts as a false alarm.");
        }
        return notes;
    }

    private int count(ToIntFunction<LabelledIncidents> kind) {
        return entries.get(0).series.stream()
                .map(Prepared::labels)
                .mapToInt(kind)
                .sum();
    }
}
