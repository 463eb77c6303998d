package dev.undercurrent.filters.internal.estimate;

import dev.undercurrent.filters.Estimate;
import java.util.LinkedHashMap;
import java.util.Map;

/** An estimate with its series' tags. */
public final class TaggedEstimate extends AbstractEstimate {
    private final Estimate estimate;
    private final Map<String, String> tags;

    public TaggedEstimate(Estimate estimate, Map<String, String> tags) {
        this.estimate = estimate;
        this.tags = tags;
    }

    @Override
    @SuppressWarnings({"unchecked", "ReferenceEquality"
    }) // Each field is one constant, and that of the tags has their type.
    protected <T> T get(EstimateField<T> field) {
        return field == EstimateFields.TAGS
                ? (T) new LinkedHashMap<>(tags)
                : field.accessor().apply(estimate);
    }
}
