package dev.undercurrent.filters.internal.fit.backtest.incidents;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How one detector did, on one series or on several. A figure that has no cases to go by is NaN.
 *
 * @param inIncident the part of the scored {@code time} in which an incident was open
 * @param pages the incidents that opened in the scored time
 * @param falseAlarms those of them that belong to no labelled incident
 * @param delays one for each labelled incident that was found
 */
public record AlarmScore(
        ScoredTime time, ScoredTime inIncident, int pages, int falseAlarms, int missed, List<Delay> delays) {
    /** How long after a labelled incident's start its page came. {@code seconds} is NaN without times. */
    public record Delay(int ticks, double seconds) {}

    /** Several series' scores as one. */
    public static AlarmScore pooled(List<AlarmScore> scores) {
        return new AlarmScore(
                ScoredTime.pooled(scores.stream().map(AlarmScore::time).toList()),
                ScoredTime.pooled(scores.stream().map(AlarmScore::inIncident).toList()),
                scores.stream().mapToInt(AlarmScore::pages).sum(),
                scores.stream().mapToInt(AlarmScore::falseAlarms).sum(),
                scores.stream().mapToInt(AlarmScore::missed).sum(),
                scores.stream().flatMap(score -> score.delays.stream()).toList());
    }

    public int found() {
        return delays.size();
    }

    /** The labelled incidents that were scored. */
    public int labelled() {
        return found() + missed;
    }

    public double precision() {
        return (double) found() / (found() + falseAlarms);
    }

    public double recall() {
        return (double) found() / labelled();
    }

    /** The harmonic mean of precision and recall. */
    public double f1() {
        return labelled() == 0 ? Double.NaN : 2.0 * found() / (2 * found() + missed + falseAlarms);
    }

    /** The share of the scored time, or without times of the ticks, in which an incident was open. */
    public double shareInIncident() {
        return time.isTimed()
                ? inIncident.seriesWeeks() / time.seriesWeeks()
                : (double) inIncident.ticks() / (double) time.ticks();
    }

    public double medianDelay(ToDoubleFunction<Delay> unit) {
        double[] sorted = delays.stream().mapToDouble(unit).sorted().toArray();
        return sorted.length == 0 || Double.isNaN(worstDelay(unit))
                ? Double.NaN
                : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    public double worstDelay(ToDoubleFunction<Delay> unit) {
        return delays.stream().mapToDouble(unit).max().orElse(Double.NaN);
    }
}
