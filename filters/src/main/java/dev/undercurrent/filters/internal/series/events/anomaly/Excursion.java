package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** A departure from what is usual on one side, from its first sign until the series has been back for a while. */
final class Excursion {
    /** A value this many standard deviations from what is usual has not come back. */
    static final double AWAY = 3;

    /** 1 for a rise and −1 for a fall. */
    final int side;

    /** The time of its first sign in seconds. */
    final double start;

    /** The deviation towards its side beyond which the series has not come back. */
    private double boundary;

    /** Half of the jump that began it, or infinity if none did. A jump back that is larger undoes it. */
    private double halfJump;

    private boolean undone;

    /** The largest deviation so far, which has the sign of its side. */
    private double peak;

    private int troubledTicks;
    private int quietTicks;
    private double seconds;

    /** Whether it is like what the series does again and again. Once it is not, it never is. */
    private boolean routine = true;

    /** Whether it only leads back from a change that was accepted. Once it does not, it never does. */
    boolean returning = true;

    private Excursion(int side, double start) {
        this.side = side;
        this.start = start;
    }

    /** One that begins with a sign. It lasts until the series is half way back, or near to what is usual. */
    static Excursion from(Sign sign, Evidence evidence, double time) {
        Excursion excursion = new Excursion(evidence.side(sign), time);
        double now = excursion.side * evidence.deviation();
        double before = sign.sudden() ? excursion.side * evidence.lastDeviation() : 0;
        double near = Math.max(0, before) + AWAY * evidence.usual().scale();
        excursion.halfJump = sign.sudden() ? Math.abs(evidence.reading().error()) / 2 : Double.POSITIVE_INFINITY;
        double halfWay = sign.sudden() ? before + excursion.halfJump : now / 2;
        excursion.boundary = sign == Sign.REPEATS ? near : Math.min(halfWay, near);
        return excursion;
    }

    /** Takes a reading that comes some seconds after the last. {@code shown} says that it has a sign of its own. */
    void follow(Evidence evidence, boolean shown, boolean repeatsOddly, double elapsed) {
        double away = side * evidence.deviation();
        if (-side * evidence.reading().error() > halfJump) {
            boundary = Math.max(
                    boundary, Math.max(0, away) + AWAY * evidence.usual().scale());
            undone = true;
        }
        // An outage that lasts into the night is within the noise of the day, but is not over.
        boolean lasts = away > boundary || repeatsOddly || (side < 0 && !undone && evidence.halved());
        seconds += troubledTicks == 0 ? 0 : elapsed;
        if (shown || (troubled() && lasts)) {
            quietTicks = 0;
            troubledTicks = Math.min(troubledTicks, Integer.MAX_VALUE - 1) + 1;
            peak = away > side * peak ? evidence.deviation() : peak;
        } else {
            quietTicks++;
        }
    }

    /** Finds out whether it is still routine, after a reading. The small deviations at its tail cannot change that. */
    void compareWith(Precedents precedents, Evidence evidence, Pace pace) {
        boolean tail = troubledTicks > 1 && side * evidence.deviation() < side * peak / 3;
        routine = routine && (tail || precedents.cover(outline(), pace));
    }

    /**
     * Whether a reading is only the end of this routine excursion: on the other side of the usual pattern, but not of the plain level. A
     * pattern is smoother than a job, so it expects a little of the job after that has ended.
     */
    boolean endsWith(Evidence evidence) {
        Usual usual = evidence.usual();
        return routine
                && side * evidence.deviation() < 0
                && side * (evidence.reading().value() - usual.level())
                        > -Math.max(AWAY * usual.scale(), side * peak / 4);
    }

    boolean routine() {
        return routine;
    }

    /** Whether the last reading was part of the trouble. */
    boolean troubled() {
        return quietTicks == 0;
    }

    /** Whether the last reading was the first to be back. */
    boolean justPaused() {
        return quietTicks == 1;
    }

    boolean over(Pace pace) {
        return quietTicks >= briefly(pace);
    }

    /** The ticks that it takes to believe that a series has come back: 30, but at most three hours and at least three ticks. */
    static double briefly(Pace pace) {
        return pace.ticks(3 * Pace.HOUR, 3, 30);
    }

    double seconds() {
        return seconds;
    }

    Precedents.Outline outline() {
        return new Precedents.Outline(start, peak, troubledTicks);
    }

    void write(StateWriter out) {
        out.int8(side);
        out.doubles(new double[] {start, boundary, halfJump, peak, seconds});
        out.int32(troubledTicks);
        out.int32(quietTicks);
        out.flag(undone);
        out.flag(returning);
        out.flag(routine);
    }

    static Excursion read(StateReader in) {
        Excursion excursion = new Excursion(in.int8(), in.real());
        excursion.boundary = in.real();
        excursion.halfJump = in.real();
        excursion.peak = in.real();
        excursion.seconds = in.real();
        excursion.troubledTicks = in.int32();
        excursion.quietTicks = in.int32();
        excursion.undone = in.flag();
        excursion.returning = in.flag();
        excursion.routine = in.flag();
        return excursion;
    }
}
