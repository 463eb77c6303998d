package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.text.Normalizer;
import org.jspecify.annotations.Nullable;

/** What a series may be called. */
public final class SeriesNames {
    public static final int MAX_BYTES = 256;

    private SeriesNames() {}

    /** The name in a record's key, exactly as it is: Kafka partitions by those bytes. */
    public static String fromKey(byte @Nullable [] key) throws RejectedException {
        return checked(key == null ? null : new String(key, UTF_8));
    }

    /** The name, if a series may have it. */
    public static String checked(@Nullable String name) throws RejectedException {
        if (name == null) {
            throw RejectedException.unreadable(
                    "the record has no key to name its series: give it one, or set input.series");
        }
        if (isShortAscii(name)) {
            return name;
        }
        byte[] bytes = name.getBytes(UTF_8);
        if (bytes.length == 0) {
            throw RejectedException.unreadable("the series' name is empty");
        }
        if (name.indexOf(Encodings.UNDECODABLE) >= 0 || !name.equals(new String(bytes, UTF_8))) {
            throw RejectedException.unreadable("the series' name " + Words.quote(name)
                    + " is not UTF-8 text (for a file in another encoding, set input.encoding)");
        }
        if (bytes.length > MAX_BYTES) {
            throw new RejectedException(
                    Rejection.Reason.LIMIT,
                    "the series' name has " + bytes.length + " bytes, but the most is " + MAX_BYTES);
        }
        return name;
    }

    private static boolean isShortAscii(String name) {
        int bits = 0;
        for (int i = 0; i < name.length(); i++) {
            bits |= name.charAt(i);
        }
        return bits < 0x80 && !name.isEmpty() && name.length() <= MAX_BYTES;
    }

    /** The name in a field or a cell, without spaces around it and with accents composed. */
    public static String fromText(String text) throws RejectedException {
        return checked(Normalizer.normalize(text.replace('\u00A0', ' ').strip(), Normalizer.Form.NFC));
    }
}
