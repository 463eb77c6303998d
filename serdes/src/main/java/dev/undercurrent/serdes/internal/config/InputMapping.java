package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.TimeFormat;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The section named input: where a tick's parts are in a record or a row, and how they are written. An empty list or
 * optional leaves the choice to the defaults, or to what a file shows.
 *
 * @param time one field, or a date and a time of day
 */
public record InputMapping(
        Optional<String> series,
        List<String> time,
        List<String> value,
        List<String> inputs,
        Optional<String> sequence,
        Optional<TimeFormat> timeFormat,
        ZoneId zone,
        List<String> missing,
        Numbers.Decimal decimal,
        Optional<Charset> encoding,
        Optional<Character> delimiter,
        Order order) {

    /** The order of a file's rows. */
    public enum Order {
        AUTO,
        OLDEST_FIRST,
        NEWEST_FIRST
    }

    public static final InputMapping DEFAULT = from(new Settings(Map.of()));

    public static InputMapping from(Settings settings) {
        return new InputMapping(
                settings.optionalText("series"),
                fields(settings, "time", 2),
                fields(settings, "value", Limits.MAX_DIMENSION),
                fields(settings, "inputs", Limits.MAX_DIMENSION),
                settings.optionalText("sequence"),
                settings.optionalText("timeFormat").map(name -> timeFormat(settings, name)),
                zone(settings),
                settings.has("missing") ? settings.texts("missing") : List.of(),
                settings.choice("decimal", Numbers.Decimal.AUTO),
                settings.optionalText("encoding").map(name -> encoding(settings, name)),
                settings.optionalText("delimiter").map(text -> delimiter(settings, text)),
                settings.choice("order", Order.AUTO));
    }

    private static List<String> fields(Settings settings, String key, int most) {
        List<String> fields = settings.has(key) ? settings.texts(key) : List.of();
        if (fields.size() > most) {
            throw settings.wrong(key, "name at most " + most + " fields");
        }
        return fields;
    }

    private static TimeFormat timeFormat(Settings settings, String name) {
        try {
            return TimeFormat.named(name);
        } catch (IllegalArgumentException e) {
            throw settings.wrong("timeFormat", String.valueOf(e.getMessage()));
        }
    }

    private static ZoneId zone(Settings settings) {
        try {
            String name = settings.text("zone", "UTC");
            return name.equals("UTC") ? ZoneOffset.UTC : ZoneId.of(name);
        } catch (DateTimeException e) {
            throw settings.wrong("zone", "be a time zone, such as America/New_York or +01:00");
        }
    }

    private static Charset encoding(Settings settings, String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw settings.wrong("encoding", "be an encoding, such as windows-1252, windows-1251, GBK or Shift_JIS");
        }
    }

    private static char delimiter(Settings settings, String text) {
        String delimiter = text.equals("tab") || text.equals("\\t") ? "\t" : text;
        if (delimiter.length() != 1 || "\"#\r\n".contains(delimiter)) {
            throw settings.wrong("delimiter", "be one character other than \" and #, or the word tab");
        }
        return delimiter.charAt(0);
    }
}
