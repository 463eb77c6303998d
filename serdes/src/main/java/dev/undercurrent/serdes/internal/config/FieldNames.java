package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The keys of the section named input that say where a tick's parts are in a record or a row. An empty list or optional leaves
 * the choice to the defaults, or to what a file shows.
 *
 * @param where for each field, what it must hold
 * @param each the lists, from the outermost in, whose elements each give ticks
 * @param series the parts of the series' name
 * @param fields globs of the fields that are each a series' value
 * @param time one field, a date and a time of day, or the parts of a date from the year on
 * @param label the field that says whether a tick is part of an incident. It is no key: only {@code evaluate} sets it.
 */
public record FieldNames(
        Map<String, Condition> where,
        List<String> each,
        List<String> series,
        List<String> tags,
        List<String> fields,
        List<String> time,
        List<String> value,
        List<String> inputs,
        Optional<String> noise,
        Optional<String> sequence,
        Optional<String> label) {
    /** The name under which a record's key is a field. */
    public static final String KEY = "$key";

    /** The name under which a record's topic, or a file's name, is a field. */
    public static final String TOPIC = "$topic";

    /** Ticks in a record are limited anyway, so this only bounds the work of a record that has none. */
    private static final int MAX_FIELDS = 10_000;

    private static final int MAX_LEVELS = 8;

    static FieldNames from(Settings settings, InputFormat format) {
        FieldNames given = new FieldNames(
                where(settings),
                names(settings, "each", MAX_LEVELS),
                names(settings, "series", MAX_LEVELS),
                names(settings, "tags", RecordLimits.MAX_TAGS),
                names(settings, "fields", MAX_FIELDS),
                names(settings, "time", CommonTimes.PARTS),
                names(settings, "value", Limits.MAX_DIMENSION),
                names(settings, "inputs", Limits.MAX_DIMENSION),
                settings.optionalText("noise"),
                settings.optionalText("sequence"),
                Optional.empty());
        if (!given.fields.isEmpty() && !given.value.isEmpty()) {
            throw settings.error(
                    "fields", "makes a series of each field, and value makes one series of all: give one of the two");
        }
        if (given.series.size() == 1) {
            settings.record("series", given.series.get(0));
        }
        return format.namesSeries() ? given.completedFor(format) : given;
    }

    private static List<String> names(Settings settings, String key, int most) {
        List<String> names = settings.has(key) ? settings.texts(key) : List.of();
        if (names.size() > most) {
            throw settings.wrong(key, "name at most " + most + " fields");
        }
        return names;
    }

    private static Map<String, Condition> where(Settings settings) {
        Map<String, Condition> where = new LinkedHashMap<>();
        if (settings.has("where")) {
            String rule =
                    "give a glob or a list of globs for each field, as in {type: [trade, quote]} or {type: {not: heartbeat}}";
            if (!(settings.require("where", rule) instanceof Map<?, ?> given)) {
                throw settings.wrong("where", rule);
            }
            Settings section = settings.section("where");
            for (Object field : given.keySet()) {
                where.put(field.toString(), Condition.from(section, field.toString()));
            }
        }
        return where;
    }

    /**
     * A format that names its series is read as objects with a {@code name}, {@code tags}, a {@code time}, and {@code
     * fields} or a {@code value}. Any other plain name is that of a tag or a field.
     */
    private FieldNames completedFor(InputFormat format) {
        boolean hasFields = format == InputFormat.INFLUX;
        Map<String, Condition> onTags = new LinkedHashMap<>();
        where.forEach((field, globs) -> onTags.put(asTag(field), globs));
        return new FieldNames(
                onTags,
                each,
                series.isEmpty()
                        ? List.of("name")
                        : series.stream().map(FieldNames::asTag).toList(),
                tags.isEmpty() && format != InputFormat.SENML
                        ? List.of("tags")
                        : tags.stream().map(FieldNames::asTag).toList(),
                hasFields ? asFields(fields.isEmpty() && value.isEmpty() ? List.of("*") : fields) : fields,
                time,
                hasFields ? asFields(value) : value,
                hasFields ? asFields(inputs) : inputs,
                noise.map(name -> hasFields ? under("fields", name) : name),
                sequence.map(name -> hasFields ? under("fields", name) : name),
                label);
    }

    private static String asTag(String name) {
        return Set.of("name", "tags", "unit", "type").contains(name) ? name : under("tags", name);
    }

    private static List<String> asFields(List<String> names) {
        return names.stream().map(name -> under("fields", name)).toList();
    }

    private static String under(String object, String name) {
        return name.startsWith("/") || name.startsWith("$")
                ? name
                : "/" + object + "/" + name.replace("~", "~0").replace("/", "~1");
    }

    FieldNames withTime(List<String> other) {
        return new FieldNames(where, each, series, tags, fields, other, value, inputs, noise, sequence, label);
    }

    FieldNames withEveryField() {
        return new FieldNames(where, each, series, tags, List.of("*"), time, value, inputs, noise, sequence, label);
    }

    FieldNames withLabel(String name, InputFormat format) {
        String field = format == InputFormat.INFLUX ? under("fields", name) : format.namesSeries() ? asTag(name) : name;
        return new FieldNames(
                where, each, series, tags, fields, time, value, inputs, noise, sequence, Optional.of(field));
    }

    /** These names for rows that have inputs and no value, whose inputs are then read as the value. */
    FieldNames inputsAsValue() {
        return new FieldNames(
                where,
                each,
                series,
                tags,
                List.of(),
                time,
                inputs,
                List.of(),
                Optional.empty(),
                Optional.empty(),
                label);
    }

    /** Whether a series' name comes from the record's fields, and not just from its key. */
    public boolean namesSeries() {
        return !series.isEmpty() || !tags.isEmpty() || !fields.isEmpty();
    }

    /** The fields of a tick's parts, by the key that names them. */
    public Map<String, List<String>> parts() {
        Map<String, List<String>> parts = new LinkedHashMap<>();
        parts.put("series", series);
        parts.put("sequence", sequence.stream().toList());
        parts.put("time", time);
        parts.put("value", value);
        parts.put("inputs", inputs);
        parts.put("noise", noise.stream().toList());
        parts.put("tags", tags);
        parts.put("fields", fields);
        return parts;
    }

    /** Every field that is named. */
    public Stream<String> all() {
        return Stream.concat(Stream.of(where.keySet(), each, label.stream().toList()), parts().values().stream())
                .flatMap(Collection::stream);
    }
}
