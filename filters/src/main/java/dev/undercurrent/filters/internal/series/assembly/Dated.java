package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.stream.Stream;

/**
 * The earliest or the latest of some values. Those of one series with the same time count in the order in which they came. Between series there
 * is no such order, so a number for each series decides.
 */
final class Dated {
    private double value = Double.NaN;
    private long time = Micros.NONE;
    private int source;

    /** NaN if there is none. */
    double value() {
        return value;
    }

    long time() {
        return time;
    }

    void keepEarlier(double other, long otherTime, int otherSource) {
        if (time == Micros.NONE || isAfter(otherTime, otherSource)) {
            set(other, otherTime, otherSource);
        }
    }

    void keepLater(double other, long otherTime, int otherSource) {
        if (!isAfter(otherTime, otherSource)) {
            set(other, otherTime, otherSource);
        }
    }

    void keepLater(Dated other) {
        keepLater(other.value, other.time, other.source);
    }

    private boolean isAfter(long otherTime, int otherSource) {
        return time > otherTime || (time == otherTime && source > otherSource);
    }

    private void set(double other, long otherTime, int otherSource) {
        value = other;
        time = otherTime;
        source = otherSource;
    }

    void write(StateWriter out) {
        out.real(value);
        out.int64(time);
        out.int32(source);
    }

    void read(StateReader in) {
        set(in.real(), in.int64(), in.int32());
    }

    /** So many that have no value yet. */
    static Dated[] array(int size) {
        return Stream.generate(Dated::new).limit(size).toArray(Dated[]::new);
    }

    static void write(Dated[] all, StateWriter out) {
        out.int32(all.length);
        for (Dated each : all) {
            each.write(out);
        }
    }

    static Dated[] readArray(StateReader in) {
        Dated[] all = array(in.count());
        for (Dated each : all) {
            each.read(in);
        }
        return all;
    }
}
