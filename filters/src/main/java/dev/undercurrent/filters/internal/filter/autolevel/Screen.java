package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;

/**
 * Keeps codes such as −9999 or 1e38 from all that remembers for long. It knows the span of the values so far, and nothing of any
 * prediction, which a code may already have drawn away.
 */
final class Screen {
    enum Verdict {
        USUAL,
        /** The value is to be passed over. */
        CODE,
        /** So is this one, which is more surely a code, as the one before it was the same. */
        REPEATED_CODE,
        /** The series has moved so far that its earlier level says nothing of the new one. */
        MOVED,
        /** There was a code among the first values, so all that they taught is void. */
        FALSE_START
    }

    /** The first so many values are judged together, by the span of their middle three. */
    private static final int FIRST = 7;

    /** A value is suspect if it lies this many spans outside the span. */
    private static final double SUSPECT = 10;

    /** A lasting move of this many spans is a new level, and so is any that ends on a value which only repeats. */
    private static final double FAR = 1000;

    /** A code repeats exactly, so a suspect value is believed once it changes a little, or has come this many times in a row. */
    private static final int LONGEST_RUN = 20;

    /** A steady series is taken to span at least this share of its size. */
    private static final double LEAST_SPAN = 0.01;

    /** The span closes in on the values over about this many ticks. */
    private static final double MEMORY = 5000;

    private double[] first = {};
    private double low;
    private double high;

    /** The suspect values in a row, and the last of them. */
    private int run;

    private double suspect;

    /** Whether the first of them was {@link #FAR} from the span. */
    private boolean far;

    Verdict judge(double value) {
        if (first.length < FIRST) {
            return start(value);
        }
        double distance = Math.max(low - value, value - high);
        boolean varies = run > 0 && value != suspect && Math.abs(value - suspect) < distance / 2;
        if (varies || (run > 0 && value == suspect) || suspect(distance, low, high)) {
            if (!varies && run < LONGEST_RUN) {
                // Each suspicion doubles the span, so that a spike that belongs to the series is soon believed.
                boolean repeats = run > 0 && value == suspect;
                far = run == 0 ? distance > FAR * (high - low) : far;
                double margin = run++ == 0 ? span(low, high) / 2 : 0;
                low -= margin;
                high += margin;
                suspect = value;
                return repeats ? Verdict.REPEATED_CODE : Verdict.CODE;
            }
            if (far || !varies) {
                first = new double[] {value};
                run = 0;
                return Verdict.MOVED;
            }
        }
        run = 0;
        low = value < low ? value : low + (value - low) / MEMORY;
        high = value > high ? value : high + (value - high) / MEMORY;
        return Verdict.USUAL;
    }

    /** Whether a value is no further outside the span than a believable one. */
    boolean spans(double value) {
        return first.length == FIRST && !suspect(Math.max(low - value, value - high), low, high);
    }

    private Verdict start(double value) {
        first = Arrays.copyOf(first, first.length + 1);
        first[first.length - 1] = value;
        if (first.length < FIRST) {
            return Verdict.USUAL;
        }
        Arrays.sort(first);
        low = first[0];
        high = first[FIRST - 1];
        double middleLow = first[FIRST / 2 - 1];
        double middleHigh = first[FIRST / 2 + 1];
        if (suspect(Math.max(middleLow - low, high - middleHigh) / SUSPECT, middleLow, middleHigh)) {
            first = new double[0];
            return Verdict.FALSE_START;
        }
        return Verdict.USUAL;
    }

    /** A series that has only been zero has no scale to judge by. */
    private static boolean suspect(double distance, double low, double high) {
        double span = span(low, high);
        return span > 0 && distance > SUSPECT * span;
    }

    private static double span(double low, double high) {
        return Math.max(high - low, LEAST_SPAN * Math.abs(high));
    }

    void write(StateWriter out) {
        out.vector(first);
        out.doubles(new double[] {low, high, suspect});
        out.int32(run);
        out.flag(far);
    }

    void read(StateReader in) {
        first = StateReader.required(in.vector());
        low = in.real();
        high = in.real();
        suspect = in.real();
        run = in.int32();
        far = in.flag();
    }
}
