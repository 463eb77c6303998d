package dev.undercurrent.serdes.internal.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Times as {@link Instant#toString} writes them. Most ticks have one, and the general formatter costs as much as a cheap filter. */
public final class UtcTimes {
    private static final String SHAPE = "0000-00-00T00:00:00.000000000";
    private static final int WHOLE_SECONDS = SHAPE.indexOf('.');

    private UtcTimes() {}

    public static String format(Instant time) {
        if (time.isBefore(TimeFormat.EARLIEST) || time.isAfter(TimeFormat.LATEST)) {
            return time.toString();
        }
        LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(time.getEpochSecond(), 86_400));
        int second = Math.floorMod(time.getEpochSecond(), 86_400);
        int nano = time.getNano();
        char[] text = new char[SHAPE.length() + 1];
        SHAPE.getChars(0, SHAPE.length(), text, 0);
        put(date.getYear(), text, 4);
        put(date.getMonthValue(), text, 7);
        put(date.getDayOfMonth(), text, 10);
        put(second / 3600, text, 13);
        put(second / 60 % 60, text, 16);
        put(second % 60, text, WHOLE_SECONDS);
        put(nano, text, SHAPE.length());
        int end = WHOLE_SECONDS + (nano == 0 ? 0 : nano % 1_000_000 == 0 ? 4 : nano % 1000 == 0 ? 7 : 10);
        text[end] = 'Z';
        return new String(text, 0, end + 1);
    }

    private static void put(int number, char[] text, int end) {
        for (int rest = number, at = end - 1; rest > 0; rest /= 10, at--) {
            text[at] = (char) ('0' + rest % 10);
        }
    }

    /** Null unless the text has that form and is a real time. */
    static @Nullable Instant parse(String text) {
        int end = text.length() - 1;
        if (end < WHOLE_SECONDS || end == WHOLE_SECONDS + 1 || end > SHAPE.length() || text.charAt(end) != 'Z') {
            return null;
        }
        for (int at = 0; at < end; at++) {
            char found = text.charAt(at);
            if (SHAPE.charAt(at) == '0' ? found < '0' || found > '9' : found != SHAPE.charAt(at)) {
                return null;
            }
        }
        try {
            return LocalDateTime.of(
                            number(text, 0, 4),
                            number(text, 5, 7),
                            number(text, 8, 10),
                            number(text, 11, 13),
                            number(text, 14, 16),
                            number(text, 17, WHOLE_SECONDS),
                            number(text, WHOLE_SECONDS + 1, SHAPE.length()))
                    .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException unreal) {
            return null;
        }
    }

    /** Digits from the closing Z on count as zeros. */
    private static int number(String text, int from, int to) {
        int number = 0;
        for (int at = from; at < to; at++) {
            number = 10 * number + (at < text.length() - 1 ? text.charAt(at) - '0' : 0);
        }
        return number;
    }
}
