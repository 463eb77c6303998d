package dev.undercurrent.serdes.internal.format;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * OpenTelemetry's metrics in OTLP JSON. Each point of a gauge or a sum is a value, and each point of a histogram or a
 * summary gives its count and its sum. Its tags are the attributes of its resource, its scope and itself.
 */
final class OtlpFormat implements Format {
    private static final List<String> TYPES = List.of("gauge", "sum", "histogram", "exponentialHistogram", "summary");

    /** The flag of a point that marks the absence of a value. */
    private static final String NO_RECORDED_VALUE = "1";

    @Override
    public List<Object> read(byte[] bytes, Instant arrival) throws RejectedException {
        Object request = parse(bytes);
        if (!(field(request, "resourceMetrics") instanceof List<?> resources)) {
            throw RejectedException.unreadable("the record is not OTLP metrics, as it has no list resourceMetrics");
        }
        List<Object> points = new ArrayList<>();
        for (Object resource : resources) {
            Map<String, Object> ofResource = withAttributes(Map.of(), field(resource, "resource"));
            for (Object scope : items(resource, "scopeMetrics")) {
                Map<String, Object> tags = withAttributes(ofResource, field(scope, "scope"));
                for (Object metric : items(scope, "metrics")) {
                    addPoints(metric, tags, points);
                }
            }
        }
        return points;
    }

    private static Object parse(byte[] bytes) throws RejectedException {
        try {
            return JsonFormat.tree(bytes);
        } catch (RejectedException e) {
            // In Protobuf, a request starts with the tag of its first field, which is a line feed.
            throw bytes.length > 0 && bytes[0] == '\n'
                    ? RejectedException.unreadable(
                            "the record looks like OTLP in Protobuf: set the exporter's encoding to otlp_json")
                    : e;
        }
    }

    private static void addPoints(Object metric, Map<String, Object> shared, List<Object> points)
            throws RejectedException {
        String name = field(metric, "name") instanceof String text ? text : "";
        if (name.length() > RecordLimits.MAX_TAGGED_NAME_BYTES) {
            throw RecordLimits.exceeded(
                    "a metric's name has more than " + RecordLimits.MAX_TAGGED_NAME_BYTES + " bytes");
        }
        for (String type : TYPES) {
            for (Object point : items(field(metric, type), "dataPoints")) {
                Map<String, Object> common = new LinkedHashMap<>();
                common.put("type", type);
                common.put("unit", requireNonNullElse(field(metric, "unit"), ""));
                common.put("tags", withAttributes(shared, point));
                Object time = field(point, "timeUnixNano");
                if (time != null && !Tree.text(time).equals("0")) {
                    common.put("time", time);
                }
                boolean recorded = !NO_RECORDED_VALUE.equals(String.valueOf(field(point, "flags")));
                values(type, point).forEach((suffix, value) -> {
                    Map<String, Object> one = new LinkedHashMap<>(common);
                    one.put("name", name + suffix);
                    one.put("value", recorded ? value : Tree.NULL);
                    points.add(one);
                });
                if (points.size() > RecordLimits.MAX_TICKS) {
                    throw RecordLimits.tooManyTicks();
                }
            }
        }
    }

    /** A point's values, by what each adds to the metric's name. */
    private static Map<String, Object> values(String type, Object point) {
        if (type.equals("gauge") || type.equals("sum")) {
            Object value = field(point, "asDouble");
            return Map.of("", value != null ? value : requireNonNullElse(field(point, "asInt"), Tree.NULL));
        }
        // Protobuf's JSON leaves out a zero, unless the field is optional, as a histogram's sum is.
        return new TreeMap<>(Map.of(
                ".count", requireNonNullElse(field(point, "count"), 0.0),
                ".sum", requireNonNullElse(field(point, "sum"), type.equals("summary") ? 0.0 : Tree.NULL)));
    }

    private static Map<String, Object> withAttributes(Map<String, Object> outer, @Nullable Object owner) {
        List<?> attributes = items(owner, "attributes");
        // Too many are refused when the series is named, and need not be copied for each point until then.
        if (attributes.isEmpty() || outer.size() > RecordLimits.MAX_TAGS) {
            return outer;
        }
        Map<String, Object> tags = new LinkedHashMap<>(outer);
        for (Object attribute : attributes) {
            // The value is an object whose one field is named after its type.
            if (field(attribute, "value") instanceof Map<?, ?> typed && !typed.isEmpty()) {
                String key = String.valueOf(field(attribute, "key"));
                String value = Tree.text(typed.values().iterator().next());
                Object hidden = tags.put(key, value);
                if (hidden != null && !hidden.equals(value)) {
                    tags.put("resource." + key, hidden);
                }
            }
        }
        return tags;
    }

    private static List<?> items(@Nullable Object object, String name) {
        return field(object, name) instanceof List<?> list ? list : List.of();
    }

    /** A field by its name in the standard, or by its name in the Protobuf definition, which some writers use. */
    private static @Nullable Object field(@Nullable Object object, String name) {
        Object value = Tree.field(object, name);
        if (value != null) {
            return value;
        }
        StringBuilder underscored = new StringBuilder();
        name.chars()
                .forEach(c -> underscored
                        .append(Character.isUpperCase(c) ? "_" : "")
                        .append((char) Character.toLowerCase(c)));
        return Tree.field(object, underscored.toString());
    }
}
