package dev.undercurrent.filters.internal.series.events.joint;

import dev.undercurrent.filters.internal.filter.estimate.Lesson;
import dev.undercurrent.filters.internal.filter.estimate.Relations;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the anomalies of several values. One begins when any {@link Sensor} stands out, and lasts until all are well back. Nothing is learned from it,
 * here or in the filter, until it has lasted so long that it is accepted as the new normal.
 */
public final class JointDetector {
    /** The filter's relations are too rough to learn spreads from until they rest on this many ticks, and this many more for each value. */
    private static final int FIRST_TICKS = 30;

    private static final int FIRST_TICKS_PER_VALUE = 4;

    /** An anomaly goes on while any score is above this share of what it takes to stand out. */
    private static final double STILL_OUT = 0.85;

    /** Ticks that score that high may be the start of an anomaly, so they are not learned from until so many have come without one. */
    private static final int PATIENCE = 50;

    /** One that starts at this many times that is severe. */
    private static final double SEVERE = 2;

    /** By default an anomaly is accepted after a day, and after at least this many ticks. Without times, it takes this many. */
    private static final int FEWEST_TICKS_TO_ACCEPT = 30;

    private static final int UNTIMED_TICKS_TO_ACCEPT = 10_000;

    /**
     * What was learned from fewer ticks than this may have been only one of a machine's ways of running. An anomaly is then accepted after as many. */
    private static final int SHORT_HISTORY = 1000;

    /** When most values move together, the machine is likely being run in another way. That is accepted once it has been so for this many ticks in all. */
    private static final int TICKS_FOR_A_MODE = 300;

    private final Sensor[] sensors;
    private final double sensitivity;
    private final Optional<Duration> acceptAfter;

    /** The ticks that the filter had learned from at the last tick. */
    private long learned;

    /** The ticks that the present anomaly has lasted, or 0 if there is none. */
    private long troubledTicks;

    /** The ticks in a row that have come near to standing out. */
    private long suspectTicks;

    /** The ticks at which most values have stood out together, since that was last accepted. */
    private int modeTicks;

    /** The time of the first tick since all scores were last well within their limits, and that at which the present anomaly stood out. */
    private @Nullable Instant driftingSince;

    private @Nullable Instant troubledSince;
    private boolean standsOut;

    /** What the filter is to make of the next tick. */
    private Lesson lesson = Lesson.USUAL;

    public JointDetector(int size, double sensitivity, Optional<Duration> acceptAfter) {
        sensors = new Sensor[size];
        Arrays.setAll(sensors, any -> new Sensor());
        this.sensitivity = sensitivity;
        this.acceptAfter = acceptAfter;
    }

    public Lesson lesson() {
        return lesson;
    }

    /** Whether the last tick made an anomaly the new normal. */
    public boolean accepted() {
        return lesson == Lesson.NEW_LEVEL || lesson == Lesson.NEW_MODE;
    }

    /** Takes a tick, and returns what is wrong with it, if anything is. {@code incidentOpen} says that an earlier anomaly's is not over yet. */
    public @Nullable JointFinding observe(
            double[] y, Relations relations, @Nullable Instant time, boolean incidentOpen) {
        if (relations.learned() < learned) {
            Arrays.setAll(sensors, any -> new Sensor());
            standsOut = false;
            troubledTicks = 0;
        }
        learned = relations.learned();
        // At the tick after an acceptance the filter has yet to move its relations.
        boolean skips = accepted() || learned < FIRST_TICKS + (long) FIRST_TICKS_PER_VALUE * sensors.length;
        lesson = Lesson.USUAL;
        if (skips) {
            return null;
        }
        double usualJolt = 0;
        for (Sensor sensor : sensors) {
            usualJolt = Math.max(usualJolt, sensor.usualJolt());
        }
        double highest = 0;
        for (int i = 0; i < sensors.length; i++) {
            sensors[i].observe(y[i], i, relations, usualJolt);
            highest = Math.max(highest, weighed(sensors[i]));
        }
        driftingSince = highest < STILL_OUT ? null : driftingSince == null ? time : driftingSince;
        standsOut = highest > (standsOut ? STILL_OUT : 1);
        if (!standsOut && !incidentOpen) {
            troubledTicks = 0;
            suspectTicks = highest < STILL_OUT ? 0 : suspectTicks + 1;
            if (suspectTicks > 0 && suspectTicks <= PATIENCE) {
                lesson = Lesson.NONE;
            } else {
                Arrays.stream(sensors).forEach(Sensor::learn);
            }
            return null;
        }
        troubledSince = troubledTicks++ == 0 ? time : troubledSince;
        lesson = Lesson.NONE;
        modeTicks += mostHaveMoved() ? 1 : 0;
        if (standsOut && hasLasted(time)) {
            accept();
        }
        return standsOut ? finding(highest, relations) : null;
    }

    /** A sensor's score under the rule's sensitivity. That of a value which is missing cannot keep an anomaly going. */
    private double weighed(Sensor sensor) {
        return sensor.isPresent() ? sensor.score() * Math.sqrt(sensitivity) : 0;
    }

    private boolean hasLasted(@Nullable Instant time) {
        Instant since = troubledSince;
        boolean timed = time != null && since != null;
        Duration lasted = time != null && since != null ? Duration.between(since, time) : Duration.ZERO;
        if (acceptAfter.isPresent() && timed) {
            return lasted.compareTo(acceptAfter.get()) >= 0;
        }
        boolean outlastsHistory = learned < SHORT_HISTORY && troubledTicks >= SHORT_HISTORY;
        return outlastsHistory
                || modeTicks >= TICKS_FOR_A_MODE
                || (timed
                        ? lasted.compareTo(Durations.DAY) >= 0 && troubledTicks >= FEWEST_TICKS_TO_ACCEPT
                        : troubledTicks >= UNTIMED_TICKS_TO_ACCEPT);
    }

    private boolean mostHaveMoved() {
        long moved = Arrays.stream(sensors)
                .filter(sensor -> Math.abs(sensor.score(JointFinding.Sign.OWN)) > STILL_OUT)
                .count();
        return moved > 1 && 2 * moved > sensors.length;
    }

    private void accept() {
        boolean newMode = mostHaveMoved();
        lesson = newMode ? Lesson.NEW_MODE : Lesson.NEW_LEVEL;
        Arrays.stream(sensors).forEach(sensor -> sensor.accept(newMode));
        modeTicks = 0;
        standsOut = false;
        troubledTicks = 0;
        driftingSince = null;
    }

    /** A fault in one value also shows in those that it helps to predict, though less. Squaring each guilt again sets the one apart. */
    private JointFinding finding(double highest, Relations relations) {
        double[] guilts = Arrays.stream(sensors)
                .mapToDouble(sensor -> sensor.isPresent() ? sensor.guilt() : 0)
                .toArray();
        int worst = 0;
        for (int i = 1; i < guilts.length; i++) {
            worst = guilts[i] > guilts[worst] ? i : worst;
        }
        double most = guilts[worst];
        double[] weights = Arrays.stream(guilts)
                .map(guilt -> guilt == most ? 1 : (guilt / most) * (guilt / most))
                .toArray();
        double total = Arrays.stream(weights).sum();
        Sensor sensor = sensors[worst];
        JointFinding.Sign sign = sensor.sign();
        return new JointFinding(
                worst,
                sign,
                sensor.score(sign) > 0 ? 1 : -1,
                highest >= SEVERE,
                sign == JointFinding.Sign.OWN ? sensor.usual() : relations.predicted()[worst],
                Arrays.stream(weights).mapToObj(weight -> weight / total).toList(),
                driftingSince);
    }

    public void write(StateWriter out) {
        Arrays.stream(sensors).forEach(sensor -> sensor.write(out));
        out.int64(learned);
        out.int64(troubledTicks);
        out.int64(suspectTicks);
        out.int32(modeTicks);
        out.time(driftingSince);
        out.time(troubledSince);
        out.flag(standsOut);
        out.text(Settings.nameOf(lesson));
    }

    public void read(StateReader in) {
        Arrays.stream(sensors).forEach(sensor -> sensor.read(in));
        learned = in.int64();
        troubledTicks = in.int64();
        suspectTicks = in.int64();
        modeTicks = in.int32();
        driftingSince = in.time();
        troubledSince = in.time();
        standsOut = in.flag();
        lesson = Settings.optionNamed(Lesson.class, in.text());
    }
}
