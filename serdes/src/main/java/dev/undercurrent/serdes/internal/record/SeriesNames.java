package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.text.Normalizer;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * What a series is called: its own name, then a dot and its field, then its tags in braces, as in {@code
 * cpu.idle{cpu=all,host=web1}}. {@link TaggedNames} has the form of the tags.
 */
public final class SeriesNames {
    private SeriesNames() {}

    /** The name in a field or a cell, without spaces around it and with accents composed. */
    public static String tidy(String text) {
        return isAscii(text)
                ? text.strip()
                : Normalizer.normalize(text.replace('\u00A0', ' ').strip(), Normalizer.Form.NFC);
    }

    /** The end of a name that has these tags. */
    public static String ending(SortedMap<String, String> tags) throws RejectedException {
        long length = 0;
        for (Map.Entry<String, String> tag : tags.entrySet()) {
            length += (long) tag.getKey().length() + tag.getValue().length();
        }
        if (length > RecordLimits.MAX_TAGGED_NAME_BYTES) {
            throw RecordLimits.exceeded(
                    "the series' tags have more than " + RecordLimits.MAX_TAGGED_NAME_BYTES + " bytes");
        }
        return TaggedNames.ending(tags);
    }

    /** A whole name, of which the series or the field may be absent. {@code ending} is null where no name has tags. */
    public static String compose(@Nullable String series, @Nullable String field, @Nullable String ending) {
        String start = series == null ? requireNonNullElse(field, "") : field == null ? series : series + "." + field;
        return ending == null || start.isEmpty() ? start : TaggedNames.escaped(start) + ending;
    }

    /** The name in a record's key, exactly as it is: Kafka partitions by those bytes. */
    public static String fromKey(byte @Nullable [] key, boolean tagged) throws RejectedException {
        return checked(key == null ? null : new String(key, UTF_8), tagged);
    }

    static RejectedException nameless() {
        return RejectedException.unreadable(
                "the record has no key to name its series: give it one, or set input.series");
    }

    /** The name, if a series may have it. */
    public static String checked(@Nullable String name, boolean tagged) throws RejectedException {
        if (name == null) {
            throw nameless();
        }
        if (name.isEmpty()) {
            throw RejectedException.unreadable("the series' name is empty");
        }
        int length = name.length();
        if (!isAscii(name)) {
            byte[] bytes = name.getBytes(UTF_8);
            if (name.indexOf(Encodings.UNDECODABLE) >= 0 || !name.equals(new String(bytes, UTF_8))) {
                throw RejectedException.unreadable("the series' name " + Words.quote(name)
                        + " is not UTF-8 text (for a file in another encoding, set input.encoding)");
            }
            length = bytes.length;
        }
        int most = tagged ? RecordLimits.MAX_TAGGED_NAME_BYTES : RecordLimits.MAX_NAME_BYTES;
        if (length > most) {
            throw RecordLimits.exceeded("the series' name has " + length + " bytes, but the most is " + most);
        }
        return name;
    }

    private static boolean isAscii(String name) {
        int bits = 0;
        for (int i = 0; i < name.length(); i++) {
            bits |= name.charAt(i);
        }
        return bits < 0x80;
    }
}
