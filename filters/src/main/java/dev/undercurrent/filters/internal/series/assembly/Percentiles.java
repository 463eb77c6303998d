package dev.undercurrent.filters.internal.series.assembly;

import com.datadoghq.sketch.ddsketch.DDSketch;
import com.datadoghq.sketch.ddsketch.encoding.ByteArrayInput;
import com.datadoghq.sketch.ddsketch.encoding.GrowingByteArrayOutput;
import com.datadoghq.sketch.ddsketch.mapping.BitwiseLinearlyInterpolatedMapping;
import com.datadoghq.sketch.ddsketch.mapping.IndexMapping;
import com.datadoghq.sketch.ddsketch.store.PaginatedStore;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.series.Observations;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * The percentiles of some values, from a DDSketch (Masson, Rim and Lee, 2019). It counts values in bins that are fixed in advance, so neither
 * chance, nor the order of the values, nor a restore changes a result. No bins are ever merged, so one wild value costs the others nothing.
 */
final class Percentiles {
    /** A bin is a value's exponent and its first seven bits, so each value is known to within 0.4%. This mapping needs no logarithm. */
    private static final IndexMapping BINS = new BitwiseLinearlyInterpolatedMapping(7);

    /** Smaller magnitudes count as zero. With the largest value that a tick may have, that bounds the number of bins. */
    private static final double SMALLEST = 1 / Observations.LARGEST_VALUE;

    private final DDSketch sketch = new DDSketch(BINS, PaginatedStore::new);

    void add(double value) {
        sketch.accept(Math.abs(value) < SMALLEST ? 0 : value);
    }

    /** The quantile of {@code count} values between two extremes. It interpolates between ranks, as NumPy, pandas and R do by default. */
    double quantile(double probability, long count, double min, double max) {
        double rank = probability * (double) (count - 1);
        long below = (long) rank;
        double lower = valueOfRank(below, count, min, max);
        return lower + (rank - (double) below) * (valueOfRank(below + 1, count, min, max) - lower);
    }

    private double valueOfRank(long rank, long count, double min, double max) {
        if (rank == 0 || rank >= count - 1) {
            return rank == 0 ? min : max;
        }
        // The sketch rounds ranks down, and the half keeps a rounding error from giving the rank before.
        double value = sketch.getValueAtQuantile(((double) rank + 0.5) / (double) (count - 1));
        return Math.max(min, Math.min(max, value));
    }

    void write(StateWriter out) {
        GrowingByteArrayOutput bytes = GrowingByteArrayOutput.withDefaultInitialCapacity();
        try {
            sketch.encode(bytes, /* omitIndexMapping= */ true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out.bytes(bytes.trimmedCopy());
    }

    void read(StateReader in) {
        try {
            sketch.decodeAndMergeWith(ByteArrayInput.wrap(StateReader.required(in.bytes())));
        } catch (IOException e) {
            throw new IllegalArgumentException("a window's percentiles cannot be read", e);
        }
    }
}
