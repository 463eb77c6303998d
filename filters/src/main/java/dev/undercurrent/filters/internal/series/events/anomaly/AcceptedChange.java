package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/**
 * A lasting change that has become the new normal. It is remembered so that a return from it is no anomaly.
 *
 * @param side 1 for a rise and −1 for a fall
 * @param time when it was accepted, in seconds
 * @param before what was usual until it came
 */
record AcceptedChange(int side, double time, Reference before) {
    /** A return may go this share of the change beyond the old values, as the seasons have since learned from the new ones. */
    private static final double OVERSHOOT = 0.5;

    /** After two weeks, and at least 30 ticks, a return to the old level is news. */
    boolean forgotten(Pace pace) {
        return pace.now() - time > Math.max(2 * Pace.WEEK, 30 * pace.gap());
    }

    /** Whether a reading in an excursion to one side leads back from the change, and not far beyond where the series was. */
    boolean isUndoneBy(int excursionSide, Evidence evidence) {
        Usual old = before.at(evidence.reading(), 0);
        double distance = Math.max(
                Math.abs(old.level() - evidence.usual().level()),
                Math.abs(old.value() - evidence.usual().value()));
        double value = evidence.reading().value();
        return excursionSide == -side
                && excursionSide * old.deviation(value) < Excursion.AWAY * old.scale() + OVERSHOOT * distance
                && !(excursionSide < 0 && evidence.collapsedFrom(old));
    }

    /** Whether a reading is nearer to what was usual before the change than to what has been since. */
    boolean isOverAt(Evidence evidence) {
        return Math.abs(before.at(evidence.reading(), 0)
                        .deviation(evidence.reading().value()))
                < Math.abs(evidence.deviation());
    }

    void write(StateWriter out) {
        out.int8(side);
        out.real(time);
        before.write(out);
    }

    static AcceptedChange read(StateReader in) {
        AcceptedChange change = new AcceptedChange(in.int8(), in.real(), new Reference());
        change.before.read(in);
        return change;
    }
}
