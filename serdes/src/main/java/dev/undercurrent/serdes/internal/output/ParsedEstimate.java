package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.internal.filter.estimate.AbstractEstimate;
import dev.undercurrent.filters.internal.filter.estimate.EstimateField;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.util.Map;

/** An estimate that was read from its JSON. */
public final class ParsedEstimate extends AbstractEstimate {
    private final Map<String, Object> tree;

    private ParsedEstimate(Map<String, Object> tree) {
        this.tree = tree;
    }

    public static Estimate read(byte[] json) throws IOException {
        ParsedEstimate estimate = new ParsedEstimate(Json.readNumericObject(json));
        // Every field is read once, so that a wrong one fails here and not in the caller's hands.
        for (EstimateField<?> field : EstimateFields.ALL) {
            try {
                estimate.get(field);
            } catch (RuntimeException e) {
                throw new IOException("the field " + field.name() + " is missing or has the wrong type", e);
            }
        }
        return estimate;
    }

    @Override
    protected <T> T get(EstimateField<T> field) {
        return field.type().read(tree, field.name());
    }
}
