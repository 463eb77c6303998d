package dev.undercurrent.filters.internal.fit.backtest.incidents;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.events.HoldOff;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The simplest rule that a user would try: it pages when a value's rolling robust z-score passes a threshold. So that it compares
 * with a rule of ours, it has that rule's transform, mute, direction and hold-off.
 */
public final class ZScoreRule {
    /** The values that each new one is compared with. On labelled service metrics, this did better than 500 or more. */
    public static final int WINDOW = 200;

    /** From the textbook's 3 to what real metrics with their heavy tails need. */
    public static final List<Double> THRESHOLDS = List.of(3.0, 5.0, 10.0, 20.0);

    /** A median deviation of fewer values than this says too little. */
    private static final int FEWEST_VALUES = 30;

    private final List<Tick> ticks;
    private final HoldOff holdOff;

    /** For each tick, the largest z-score of its values in the rule's direction, or NaN if it is not judged. */
    private final double[] scores;

    public ZScoreRule(History history) {
        ticks = history.ticks();
        holdOff = history.rule().events().holdOff();
        scores = new double[ticks.size()];
        Arrays.fill(scores, Double.NaN);
        Optional<Incident.Direction> direction = history.rule().events().direction();
        List<double[]> observations = history.observations();
        for (int c = 0; c < history.rule().model().observationSize(); c++) {
            RollingWindow window = new RollingWindow(WINDOW);
            for (int t = 0; t < scores.length; t++) {
                double[] values = observations.get(t);
                if (values.length == 0 || !Double.isFinite(values[c])) {
                    continue;
                }
                if (window.size() >= FEWEST_VALUES) {
                    double score = directed(window.zScore(values[c]), direction);
                    scores[t] = Double.isNaN(scores[t]) ? score : Math.max(scores[t], score);
                }
                window.add(values[c]);
            }
        }
    }

    private static double directed(double score, Optional<Incident.Direction> direction) {
        if (direction.isEmpty()) {
            return Math.abs(score);
        }
        return direction.get() == Incident.Direction.UP ? score : -score;
    }

    /** The incidents that it opens at a threshold, in order. */
    public List<Alarm> alarms(double threshold) {
        List<Alarm> alarms = new ArrayList<>();
        int opened = -1;
        int lastSign = -1;
        int quietTicks = 0;
        for (int t = 0; t < scores.length; t++) {
            if (scores[t] > threshold) {
                opened = opened < 0 ? t : opened;
                lastSign = t;
                quietTicks = 0;
            } else if (opened >= 0 && !Double.isNaN(scores[t])) {
                quietTicks++;
                if (holdOff.passed(quietTicks, time(lastSign), time(t))) {
                    alarms.add(new Alarm(opened, t));
                    opened = -1;
                }
            }
        }
        if (opened >= 0) {
            alarms.add(new Alarm(opened, scores.length));
        }
        return alarms;
    }

    private @Nullable Instant time(int index) {
        return ticks.get(index).time().orElse(null);
    }
}
