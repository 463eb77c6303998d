package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.math.BigDecimal;
import java.util.Arrays;

/**
 * A sum without rounding errors, so that it does not depend on the order of its terms. It is kept as a few numbers whose digits do not
 * overlap (Shewchuk, "Adaptive precision floating-point arithmetic", 1997). There are seldom more than three, and never more than the range of a
 * double has room for.
 */
final class ExactSum {
    /** From the smallest magnitude to the largest. */
    private double[] parts = new double[2];

    private int size;

    void add(double term) {
        double total = term;
        int kept = 0;
        for (int i = 0; i < size; i++) {
            double part = parts[i];
            double sum = total + part;
            double fromPart = sum - total;
            double error = (total - (sum - fromPart)) + (part - fromPart);
            if (error != 0) {
                parts[kept++] = error;
            }
            total = sum;
        }
        if (kept == parts.length) {
            parts = Arrays.copyOf(parts, 2 * kept);
        }
        parts[kept] = total;
        size = kept + 1;
    }

    /** The sum, rounded once. */
    double value() {
        if (size <= 2) {
            return size == 0 ? 0 : size == 1 ? 0.0 + parts[0] : parts[0] + parts[1];
        }
        return Arrays.stream(parts, 0, size)
                .mapToObj(BigDecimal::new)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .doubleValue();
    }

    void write(StateWriter out) {
        out.vector(Arrays.copyOf(parts, size));
    }

    void read(StateReader in) {
        Arrays.stream(StateReader.required(in.vector())).forEach(this::add);
    }
}
