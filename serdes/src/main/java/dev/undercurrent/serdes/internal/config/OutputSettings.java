package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.filter.estimate.Detail;
import dev.undercurrent.filters.internal.filter.estimate.EstimateField;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.catalog.Feed;
import dev.undercurrent.filters.internal.series.Glob;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The {@code output} section.
 *
 * @param fields globs of the paths that are written; none for all
 * @param timeUnit that of the times in Avro
 */
public record OutputSettings(Format format, List<String> fields, TimeUnit timeUnit) {
    /** Paths that most rules give only if they are asked to. */
    private static final List<String> ON_REQUEST =
            List.of("expected.0.mean", "expected.0.sd", "expected.0.lower", "expected.0.upper", "surprise");

    /** The ways in which an estimate can be written. */
    public enum Format {
        JSON,
        FLAT,
        CONNECT,
        INFLUX,
        AVRO
    }

    /** Kafka Connect's converter takes only milliseconds for a time. */
    public enum TimeUnit {
        MICROS,
        MILLIS
    }

    static OutputSettings from(Settings settings) {
        Format format = settings.choice("format", Format.JSON);
        if (format != Format.AVRO && settings.has("timeUnit")) {
            throw settings.error("timeUnit", "has an effect only on the format avro");
        }
        return new OutputSettings(
                format,
                settings.has("fields") ? settings.texts("fields") : List.of(),
                format == Format.AVRO ? settings.choice("timeUnit", TimeUnit.MICROS) : TimeUnit.MICROS);
    }

    /** Whether the value at a path, such as {@code state.level.mean}, is written. A glob that matches an object takes all of it. */
    public boolean includes(String path) {
        return fields.isEmpty() || fields.stream().anyMatch(glob -> takes(glob, path));
    }

    /** False if the plain start of every glob rules out all that lies under a field. */
    public boolean mayInclude(String field) {
        return fields.stream()
                .map(glob -> glob.replaceFirst("(?s)[^\\w].*", ""))
                .anyMatch(field::startsWith);
    }

    private static boolean takes(String glob, String path) {
        return new Glob(glob).matches(path) || new Glob(glob + ".*").matches(path);
    }

    /** The globs that take nothing from these rules' estimates. */
    List<String> idleFields(List<Rule> rules) {
        List<String> paths = Stream.concat(
                        Stream.of(EstimateFields.ALWAYS, EstimateFields.OF_EVENTS, List.of(EstimateFields.TICKS))
                                .<EstimateField<?>>flatMap(List::stream)
                                .map(EstimateField::name),
                        rules.stream().flatMap(rule -> rule.fields().stream()))
                .toList();
        return fields.stream()
                .filter(glob -> paths.stream().noneMatch(path -> takes(glob, path)))
                .toList();
    }

    /** The rule that these settings give, with the parts that the output asks for, and without those whose results are not written. {@code onlyWritten} says that nothing else, such as a gauge or a chart, reads the estimates. */
    Rule trimmed(Map<String, Object> given, boolean placeForEvents, boolean onlyWritten, Progress progress) {
        Map<String, Object> entry = new LinkedHashMap<>(given);
        if (placeForEvents) {
            entry.putIfAbsent("events", Map.of());
        }
        if (fields.isEmpty()) {
            return Rule.of(entry, progress);
        }
        if (fields.contains(EstimateFields.EVENTS.name()) || fields.contains(EstimateFields.INCIDENTS.name())) {
            entry.putIfAbsent("events", Map.of());
        }
        if (ON_REQUEST.stream().anyMatch(this::includes)) {
            entry.putIfAbsent("expected", true);
        }
        Rule whole = Rule.of(entry, progress);
        Map<String, Object> settings = whole.settings();
        if (!needs(whole, path -> path.startsWith("forecast."))) {
            settings.remove("forecast");
        }
        if (!needs(whole, path -> path.endsWith("mcError") || path.endsWith("McError"))) {
            settings.computeIfPresent("variance", (key, any) -> Map.of("type", "none"));
        }
        // Learning works from the smoothed statistics.
        if (!settings.containsKey("learning")
                && !needs(whole, path -> path.startsWith("smoothed.") || path.startsWith("statistics."))) {
            settings.computeIfPresent("smoothing", (key, any) -> Map.of("type", "none"));
        }
        if (onlyWritten) {
            settings.put(
                    Detail.KEY,
                    new Detail(
                            needs(whole, path -> path.endsWith(".lower") || path.endsWith(".upper")),
                            needs(whole, path -> path.startsWith("pit."))));
        }
        if (settings.equals(whole.settings())) {
            return whole;
        }
        settings.put(Feed.KEY, entry.getOrDefault(Feed.KEY, Feed.UNKNOWN));
        return Rule.of(settings, progress);
    }

    private boolean needs(Rule rule, Predicate<String> paths) {
        return rule.fields().stream().filter(paths).anyMatch(this::includes);
    }
}
