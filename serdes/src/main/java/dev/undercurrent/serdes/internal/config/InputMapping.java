package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.catalog.Feed;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.TimeFormat;
import dev.undercurrent.serdes.internal.text.Unit;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The section named input: how records are written, and where a tick's parts are in them. An empty list or optional
 * leaves the choice to the defaults, or to what a file shows.
 *
 * @param units for a field whose cells have units, the one that they are converted to
 * @param distinguish globs of the names that always get their unit or their scope as a tag
 * @param delimiter {@link #SPACES} stands for any run of spaces and tabs
 */
public record InputMapping(
        InputFormat format,
        InputFormat keyFormat,
        FieldNames names,
        Optional<TimeFormat> timeFormat,
        ZoneId zone,
        List<String> missing,
        Numbers.Decimal decimal,
        Optional<Charset> encoding,
        Optional<Character> delimiter,
        Order order,
        Map<String, Unit> units,
        List<Glob> distinguish) {
    /** The order of a file's rows. */
    public enum Order {
        AUTO,
        OLDEST_FIRST,
        NEWEST_FIRST,

        /** None, so they are sorted by time. */
        SORT
    }

    /** The delimiter of a table whose columns are lined up with spaces. It is a character that no text has. */
    public static final char SPACES = '\u001E';

    public static final InputMapping DEFAULT = of(Map.of());

    /** From the section's keys. */
    public static InputMapping of(Map<String, ?> keys) {
        return from(new Settings(keys));
    }

    public static InputMapping from(Settings settings) {
        InputFormat format = InputFormat.read(settings, "format", InputFormat.OF_VALUES, InputFormat.JSON);
        return new InputMapping(
                format,
                InputFormat.read(settings, "keyFormat", InputFormat.OF_KEYS, InputFormat.STRING),
                FieldNames.from(settings, format),
                settings.optionalText("timeFormat").map(name -> timeFormat(settings, name)),
                zone(settings),
                settings.has("missing") ? settings.texts("missing") : List.of(),
                settings.choice("decimal", Numbers.Decimal.AUTO),
                settings.optionalText("encoding").map(name -> encoding(settings, name)),
                settings.optionalText("delimiter").map(text -> delimiter(settings, text)),
                settings.choice("order", Order.AUTO),
                units(settings),
                distinguish(settings, format));
    }

    /** This with other fields as the time. */
    public InputMapping withTime(List<String> time) {
        return with(names.withTime(time));
    }

    /** This with a field that labels each tick, and so is neither a value nor a time. */
    public InputMapping withLabel(String field) {
        return with(names.withLabel(field, format));
    }

    /** This for rows that have inputs and no value, whose inputs are then read as the value. */
    public InputMapping inputsAsValue() {
        return with(names.inputsAsValue());
    }

    /** This with the limit on size that a record of many ticks has. */
    public InputMapping withLargeRecords() {
        return manyTicks() ? this : with(names.withEveryField());
    }

    private InputMapping with(FieldNames others) {
        return new InputMapping(
                format,
                keyFormat,
                others,
                timeFormat,
                zone,
                missing,
                decimal,
                encoding,
                delimiter,
                order,
                units,
                distinguish);
    }

    /** What rules need to know of this section. */
    public Feed feed() {
        return new Feed(
                zone,
                leaves(names.value()),
                leaves(names.inputs()),
                names.noise().isPresent());
    }

    /** The last step of each name that is a path. */
    private static List<String> leaves(List<String> fields) {
        return fields.stream()
                .map(name -> name.startsWith("/")
                        ? name.substring(name.lastIndexOf('/') + 1)
                                .replace("~1", "/")
                                .replace("~0", "~")
                        : name)
                .toList();
    }

    /** Whether series' names end with their tags. */
    public boolean tagged() {
        return !names.tags().isEmpty();
    }

    /** Whether a record is expected to hold many ticks. */
    public boolean manyTicks() {
        return format.namesSeries()
                || !names.each().isEmpty()
                || !names.fields().isEmpty();
    }

    /** The most bytes that a record or a row may have. */
    public int maxBytes() {
        return manyTicks() ? RecordLimits.MAX_BATCH_BYTES : RecordLimits.MAX_BYTES;
    }

    private static Map<String, Unit> units(Settings settings) {
        Map<String, Unit> units = new LinkedHashMap<>();
        if (settings.has("units")) {
            String rule = "give a unit for each field, as in {latency: ms}";
            if (!(settings.require("units", rule) instanceof Map<?, ?>)) {
                throw settings.wrong("units", rule);
            }
            Settings section = settings.section("units");
            for (String field : section.given().keySet()) {
                units.put(
                        field,
                        Unit.of(section.text(field, ""))
                                .orElseThrow(
                                        () -> section.wrong(field, "be a unit, such as ms, MiB, kWh, % or count")));
            }
        }
        return units;
    }

    private static List<Glob> distinguish(Settings settings, InputFormat format) {
        if (!settings.has("distinguish")) {
            return List.of();
        }
        if (format != InputFormat.SENML && format != InputFormat.OTLP) {
            throw settings.error("distinguish", "has an effect only on the formats senml and otlp");
        }
        return settings.texts("distinguish").stream().map(Glob::new).toList();
    }

    private static TimeFormat timeFormat(Settings settings, String name) {
        try {
            return TimeFormat.named(name);
        } catch (IllegalArgumentException e) {
            throw settings.wrong("timeFormat", String.valueOf(e.getMessage()));
        }
    }

    private static ZoneId zone(Settings settings) {
        ZoneId zone = settings.zone("zone", "UTC");
        return zone.getId().equals("UTC") ? ZoneOffset.UTC : zone;
    }

    private static Charset encoding(Settings settings, String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw settings.wrong("encoding", "be an encoding, such as windows-1252, windows-1251, GBK or Shift_JIS");
        }
    }

    private static char delimiter(Settings settings, String text) {
        if (text.equals("spaces")) {
            return SPACES;
        }
        String delimiter = text.equals("tab") || text.equals("\\t") ? "\t" : text;
        if (delimiter.length() != 1 || "\"#\r\n".contains(delimiter)) {
            throw settings.wrong("delimiter", "be one character other than \" and #, or the word tab or spaces");
        }
        return delimiter.charAt(0);
    }
}
