package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import java.time.Instant;
import java.util.Map;

/** Estimates as JSON with nothing nested, for sinks that make a column of each field. */
final class FlatEstimates {
    private FlatEstimates() {}

    static byte[] write(Map<String, Object> values) {
        return EstimateJson.write(out -> values.forEach(
                (path, value) -> write(value, out.key(Column.of(path).name()))));
    }

    static void write(Object value, FieldWriter out) {
        if (value instanceof Double number) {
            out.number(number);
        } else if (value instanceof Long whole) {
            out.whole(whole);
        } else if (value instanceof Instant time) {
            out.time(time);
        } else if (value instanceof Boolean) {
            out.yes();
        } else {
            out.text(value.toString());
        }
    }
}
