package dev.undercurrent.filters.internal.estimate;

import dev.undercurrent.filters.Estimate;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** An estimate as a value: two are equal if all their fields are, whether they were computed or read from a record. */
public abstract class AbstractEstimate implements Estimate {
    /** A field's value, which the caller may keep. */
    protected abstract <T> T get(EstimateField<T> field);

    /** Every field's value, in order. */
    protected final Object[] values() {
        return EstimateFields.ALL.stream().<Object>map(this::get).toArray();
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof AbstractEstimate estimate && Arrays.deepEquals(values(), estimate.values());
    }

    @Override
    public final int hashCode() {
        // A status's own hash code differs from one JVM to the next, so it is left out with the rest.
        return Objects.hash(series(), step(), logLikelihood(), state());
    }

    @Override
    public final String toString() {
        StringJoiner text = new StringJoiner(", ", "Estimate[", "]");
        for (EstimateField<?> field : EstimateFields.ALL) {
            Object value = get(field);
            if (!Objects.deepEquals(value, field.type().absent().orElse(null))) {
                text.add(field.name() + "=" + (value instanceof double[] numbers ? Arrays.toString(numbers) : value));
            }
        }
        return text.toString();
    }
}
