package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.JsonWriter;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** An estimate as JSON. A field that does not apply is left out. */
public final class EstimateJson {

    private EstimateJson() {}

    public static byte[] write(Estimate estimate) {
        return write(out -> EstimateFields.ALL.forEach(field -> field.write(estimate, out)));
    }

    /** An object with whatever fields are written. */
    static byte[] write(Consumer<FieldWriter> fields) {
        JsonWriter out = JsonWriter.start().openObject();
        fields.accept(out);
        out.closeObject();
        return out.finish();
    }

    /** Every value in an estimate's JSON as text, by its path: {@code state.level.mean}, {@code pit.0}. */
    public static Map<String, String> flatten(byte[] json) throws IOException {
        Map<String, String> fields = new LinkedHashMap<>();
        flatten("", Json.readObject(json), fields);
        return fields;
    }

    private static void flatten(String path, Object value, Map<String, String> fields) {
        String prefix = path.isEmpty() ? "" : path + ".";
        if (value instanceof Map<?, ?> mapping) {
            mapping.forEach((key, item) -> flatten(prefix + key, item, fields));
        } else if (value instanceof List<?> list) {
            for (int index = 0; index < list.size(); index++) {
                if (!list.get(index).equals("null")) {
                    flatten(prefix + index, list.get(index), fields);
                }
            }
        } else {
            fields.put(path, value.toString());
        }
    }
}
