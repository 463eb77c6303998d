package dev.undercurrent.serdes.internal.format.otlp;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * OpenTelemetry's metrics in OTLP, as JSON or as Protobuf. Each point of a gauge or a sum is a value, and each point of a histogram or a
 * summary gives its count and its sum. Its tags are the attributes of its resource, its scope and itself.
 */
public final class OtlpFormat implements Format {
    private static final List<String> TYPES = List.of("gauge", "sum", "histogram", "exponentialHistogram", "summary");

    /** The flag of a point that marks the absence of a value. */
    private static final String NO_RECORDED_VALUE = "1";

    /** A count of nanoseconds that is not zero, which means "unknown", and that fits a long. */
    private static final Pattern NANOS = Pattern.compile("[1-9]\\d{0,17}|[1-8]\\d{18}");

    /** JSON gives the temporality by its number or its name. */
    private static final Set<String> DELTA = Set.of("1", "AGGREGATION_TEMPORALITY_DELTA");

    @Override
    public List<Object> read(byte[] bytes, Delivery delivery) throws RejectedException {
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
                    addPoints(metric, field(scope, "scope"), tags, points);
                }
            }
        }
        return points;
    }

    private static Object parse(byte[] bytes) throws RejectedException {
        try {
            return JsonFormat.tree(bytes);
        } catch (RejectedException notJson) {
            if (!OtlpProtobuf.mayStart(bytes)) {
                throw notJson;
            }
            return OtlpProtobuf.tree(bytes);
        }
    }

    /** How a point was counted; null for a gauge, and for a sum that may also fall. */
    private static Tick.@Nullable Counter counter(String type, @Nullable Object data, Object point) {
        if (type.equals("gauge")
                || (type.equals("sum") && !text(data, "isMonotonic").equals("true"))) {
            return null;
        }
        Optional<Instant> since = Optional.of(text(point, "startTimeUnixNano"))
                .filter(NANOS.asMatchPredicate())
                .map(nanos -> Instant.EPOCH.plusNanos(Long.parseLong(nanos)));
        return new Tick.Counter(DELTA.contains(text(data, "aggregationTemporality")), since);
    }

    private static String text(@Nullable Object object, String name) {
        return Tree.textOrEmpty(field(object, name));
    }

    private static void addPoints(
            Object metric, @Nullable Object scope, Map<String, Object> shared, List<Object> points)
            throws RejectedException {
        String name = field(metric, "name") instanceof String text ? text : "";
        if (name.length() > RecordLimits.MAX_TAGGED_NAME_BYTES) {
            throw RecordLimits.exceeded(
                    "a metric's name has more than " + RecordLimits.MAX_TAGGED_NAME_BYTES + " bytes");
        }
        for (String type : TYPES) {
            List<Qualifier> qualifiers = List.of(
                    new Qualifier("otel.scope.name", text(scope, "name")),
                    new Qualifier("otel.scope.version", text(scope, "version")),
                    new Qualifier("unit", text(metric, "unit")),
                    new Qualifier("type", type));
            for (Object point : items(field(metric, type), "dataPoints")) {
                Tick.Counter counter = counter(type, field(metric, type), point);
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
                    points.add(new Point(one, counter, qualifiers));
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
                String value = OtlpProtobuf.attribute(typed.values().iterator().next());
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
