package dev.undercurrent.filters.internal.series.assembly;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** What a window keeps of one component of its ticks. Its size does not grow with their number. */
final class Summary {
    private long count;
    private long inRange;
    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;
    private final Dated first = new Dated();
    private final Dated last = new Dated();
    private final @Nullable ExactSum sum;
    private final @Nullable Percentiles percentiles;

    Summary(boolean sums, boolean hasPercentiles) {
        sum = sums ? new ExactSum() : null;
        percentiles = hasPercentiles ? new Percentiles() : null;
    }

    /** {@code counts} says whether the value is among those whose share is taken. */
    void add(double value, long time, int source, boolean counts) {
        count++;
        inRange += counts ? 1 : 0;
        min = Math.min(min, value);
        max = Math.max(max, value);
        first.keepEarlier(value, time, source);
        last.keepLater(value, time, source);
        if (sum != null) {
            sum.add(value);
        }
        if (percentiles != null) {
            percentiles.add(value);
        }
    }

    double take(Take take) {
        if (count == 0) {
            return take.kind() == Take.Kind.COUNT || take.kind() == Take.Kind.SUM ? 0 : Double.NaN;
        }
        return switch (take.kind()) {
            case FIRST -> first.value();
            case LAST -> last.value();
            case MIN -> min;
            case MAX -> max;
            case MEAN -> requireNonNull(sum).value() / (double) count;
            case SUM -> requireNonNull(sum).value();
            case COUNT -> (double) count;
            case SHARE -> (double) inRange / (double) count;
            case PERCENTILE -> requireNonNull(percentiles).quantile(take.probability(), count, min, max);
        };
    }

    void write(StateWriter out) {
        out.int64(count);
        out.int64(inRange);
        out.real(min);
        out.real(max);
        first.write(out);
        last.write(out);
        if (sum != null) {
            sum.write(out);
        }
        if (percentiles != null) {
            percentiles.write(out);
        }
    }

    void read(StateReader in) {
        count = in.int64();
        inRange = in.int64();
        min = in.real();
        max = in.real();
        first.read(in);
        last.read(in);
        if (sum != null) {
            sum.read(in);
        }
        if (percentiles != null) {
            percentiles.read(in);
        }
    }
}
