package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.filter.estimate.Lesson;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds anomalies in one observed value. A probability under the model would not do: real series keep breaking their models in ways that
 * are usual for them, and some failures come so smoothly that each tick is well predicted.
 *
 * <p>The {@link Norm} finds a {@link Sign}, which begins an {@link Excursion}. While that lasts, the norm learns nothing. An excursion is
 * an anomaly unless it has {@link Precedents}, or is a return from an accepted change. One that lasts is accepted, and a new norm begins.
 */
public final class AnomalyDetector {
    /** By default a change is accepted after a day, so that a day without traffic is one incident, and after at least this many ticks. */
    private static final int FEWEST_TICKS_TO_ACCEPT = 7;

    /** An anomaly is severe at this many times its threshold. */
    private static final double SEVERE = 2;

    /** Multiplies all thresholds. */
    private final double factor;

    private final Optional<Duration> acceptAfter;
    private final Pace pace = new Pace();
    private final RawValues values = new RawValues();
    private final Precedents precedents = new Precedents();
    private Norm norm = new Norm();
    private @Nullable Excursion excursion;

    /** Null unless a change has lately been accepted, and the series has not come back from it. */
    private @Nullable AcceptedChange change;

    /** Whether the last reading made a change the new normal. */
    private boolean accepted;

    /** The time of the first of the latest values that all lie more than a standard deviation to one side of what is usual. */
    private @Nullable Instant awaySince;

    /** What {@link #lessonOf} has found in the current step, which need not be worked out again. It is not stored. */
    private @Nullable Evidence examined;

    /** Doubling the {@code sensitivity} lowers the thresholds by a fifth, and at 0 nothing stands out. */
    public AnomalyDetector(double sensitivity, Optional<Duration> acceptAfter) {
        factor = 1 / StrictMath.cbrt(sensitivity);
        this.acceptAfter = acceptAfter;
    }

    /** What a reading may teach its filter. The detector learns nothing from it yet. */
    public Lesson lessonOf(Reading reading) {
        if (accepted) {
            return Lesson.NEW_LEVEL;
        }
        Evidence evidence = norm.examine(reading, values, excursion != null);
        examined = evidence;
        if (excursion != null && (evidence.ordinary() || excursion.endsWith(evidence))) {
            return Lesson.SURE;
        }
        if (excursion != null && excursion.routine() && side() * evidence.deviation() > 0) {
            return Lesson.USUAL;
        }
        boolean trouble = (excursion != null && excursion.troubled() && !excursion.routine())
                || (norm.sign(evidence, factor, side()) != null
                        && !precedents.cover(
                                new Precedents.Outline(pace.timeOf(reading), evidence.deviation(), 1), pace));
        return trouble ? Lesson.NONE : Lesson.USUAL;
    }

    private int side() {
        return excursion == null ? 0 : excursion.side;
    }

    /** Takes a reading, and returns a finding if it is part of an anomaly. */
    public @Nullable Finding observe(Reading reading) {
        accepted = false;
        change = change == null || change.forgotten(pace) ? null : change;
        Evidence evidence = examined != null && examined.reading().equals(reading)
                ? examined
                : norm.examine(reading, values, excursion != null);
        examined = null;
        if (excursion == null && norm.resumes(evidence)) {
            evidence = norm.examine(reading, values, false);
        }
        Sign sign = norm.sign(evidence, factor, side());
        boolean severe = evidence.collapsedFrom(evidence.usual())
                || (sign != null && !sign.averaged() && norm.sign(evidence, SEVERE, 0) != null);
        double elapsed = pace.advance(reading);
        Gains gains = norm.advance(evidence, pace, elapsed);
        if (values.add(reading.value(), gains.count(), factor * norm.caution()) && sign == null && excursion == null) {
            sign = Sign.REPEATS;
        }
        noteStart(evidence);
        // Muted time and gaps say nothing of whether a change lasts.
        follow(evidence, sign, Math.min(elapsed, 2 * pace.gap()));
        Excursion trouble = excursion != null && excursion.troubled() ? excursion : null;
        if (trouble != null && lasts(trouble)) {
            accept(trouble, evidence);
            return null;
        }
        learn(evidence, gains, trouble);
        if (trouble == null || trouble.routine() || trouble.returning) {
            return null;
        }
        Instant since = awaySince == null || (sign != null && sign.sudden()) ? reading.time() : awaySince;
        Usual usual = evidence.usual();
        double expected = evidence.amount() ? Math.max(0, usual.value()) : usual.value();
        return new Finding(sign == null ? Sign.DEVIATION : sign, trouble.side, severe, expected, usual.scale(), since);
    }

    private void noteStart(Evidence evidence) {
        if (Math.abs(evidence.deviation()) <= evidence.usual().scale()) {
            awaySince = null;
        } else if (awaySince == null || evidence.deviation() * evidence.lastDeviation() < 0) {
            awaySince = evidence.reading().time();
        }
    }

    /** Begins, continues or ends the excursion. */
    private void follow(Evidence evidence, @Nullable Sign sign, double elapsed) {
        boolean same = excursion != null && (values.stuck() || excursion.endsWith(evidence));
        if (sign != null && evidence.side(sign) != side() && !same) {
            endExcursion();
            excursion = Excursion.from(sign, evidence, pace.now());
        }
        if (excursion == null) {
            return;
        }
        excursion.follow(evidence, sign != null, values.repeatsOddly(), elapsed);
        excursion.compareWith(precedents, evidence, pace);
        if (excursion.troubled()) {
            excursion.returning &= change != null && change.isUndoneBy(excursion.side, evidence);
        }
        if (excursion.justPaused()) {
            norm.forgetAverages();
        } else if (excursion.over(pace)) {
            endExcursion();
        }
    }

    private void endExcursion() {
        if (excursion != null) {
            precedents.add(excursion.outline());
            excursion = null;
        }
    }

    /** Whether an excursion has lasted long enough to be the new normal. */
    private boolean lasts(Excursion trouble) {
        if (trouble.returning) {
            return trouble.outline().ticks() >= Excursion.briefly(pace);
        }
        return trouble.seconds()
                >= acceptAfter.map(Durations::seconds).orElse(Math.max(Pace.DAY, FEWEST_TICKS_TO_ACCEPT * pace.gap()));
    }

    private void accept(Excursion trouble, Evidence evidence) {
        if (!trouble.returning) {
            change = new AcceptedChange(trouble.side, pace.now(), norm.reference());
        } else if (change != null && change.isOverAt(evidence)) {
            change = null;
        }
        accepted = true;
        excursion = null;
        awaySince = null;
        norm = new Norm();
    }

    private void learn(Evidence evidence, Gains gains, @Nullable Excursion trouble) {
        if (trouble == null || trouble.routine()) {
            norm.compare(evidence, gains);
        }
        if (trouble == null) {
            norm.learn(evidence, gains, excursion != null);
        } else {
            norm.noteTrouble(evidence);
        }
        norm.endTick(pace, values.runs, excursion != null);
        if (norm.spoilt(evidence.reading())) {
            norm = new Norm();
        }
    }

    /** Whether the last reading made a lasting change the new normal. */
    public boolean accepted() {
        return accepted;
    }

    /** Whether the series has left its usual course, or has only just come back. */
    public boolean inExcursion() {
        return excursion != null;
    }

    /** Whether the latest values are a run of repeats that has stood out. */
    public boolean stuck() {
        return values.stuck();
    }

    public void write(StateWriter out) {
        pace.write(out);
        values.write(out);
        precedents.write(out);
        norm.write(out);
        out.flag(change != null);
        if (change != null) {
            change.write(out);
        }
        out.flag(accepted);
        out.time(awaySince);
        out.flag(excursion != null);
        if (excursion != null) {
            excursion.write(out);
        }
    }

    public void read(StateReader in) {
        pace.read(in);
        values.read(in);
        precedents.read(in);
        norm.read(in);
        change = in.flag() ? AcceptedChange.read(in) : null;
        accepted = in.flag();
        awaySince = in.time();
        excursion = in.flag() ? Excursion.read(in) : null;
    }

    /** Reads the older layout of the section {@code events}, and takes over what it knew to be rare. */
    public void migrate(StateReader in) {
        FormerDetector former = FormerDetector.read(in);
        if (former.judged()) {
            norm.assume(former.scaledError(), former.error(), former.distance());
            values.runs.assume(former.run());
        }
    }
}
