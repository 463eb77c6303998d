package dev.undercurrent.serdes.internal.text;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;

/** A way of writing times. */
public interface TimeFormat {
    Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    Instant LATEST = Instant.parse("9999-12-31T23:59:59.999999999Z");

    /**
     * The time that the text stands for.
     *
     * @throws DateTimeException with the end of a sentence that starts with the text
     */
    Instant parse(String text, ZoneId zone);

    /**
     * The format that {@code input.timeFormat} names.
     *
     * @throws IllegalArgumentException with the end of a sentence that says what the name must be
     */
    static TimeFormat named(String name) {
        for (Epoch epoch : Epoch.values()) {
            if (Settings.nameOf(epoch).equals(name)) {
                return epoch;
            }
        }
        return name.equals("auto") ? CommonTimes.YEAR_FIRST : new TimePattern(name);
    }

    default Instant read(String text, ZoneId zone) throws RejectedException {
        try {
            Instant time = parse(text.strip(), zone);
            if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
                throw new DateTimeException("lies outside the years 1 to 9999");
            }
            return time;
        } catch (DateTimeException e) {
            throw RejectedException.unreadable("the time " + Words.quote(text) + " " + e.getMessage());
        }
    }
}
