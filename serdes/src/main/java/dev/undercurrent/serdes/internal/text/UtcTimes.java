package dev.undercurrent.serdes.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Times as {@link Instant#toString} writes them. Most ticks have one, and the general formatter costs as much as a cheap filter. */
final class UtcTimes {
    private static final String SHAPE = "0000-00-00T00:00:00.000000000";
    private static final int WHOLE_SECONDS = SHAPE.indexOf('.');
    private static final byte[] BLANK = SHAPE.getBytes(UTF_8);

    /** The length of the longest instant, whose year has ten digits and a sign. */
    static final int MAX_BYTES = 37;

    private UtcTimes() {}

    /** Returns the end of what was written. */
    static int write(Instant time, byte[] out, int from) {
        if (time.isBefore(TimeFormat.EARLIEST) || time.isAfter(TimeFormat.LATEST)) {
            byte[] text = time.toString().getBytes(UTF_8);
            System.arraycopy(text, 0, out, from, text.length);
            return from + text.length;
        }
        LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(time.getEpochSecond(), 86_400));
        int second = Math.floorMod(time.getEpochSecond(), 86_400);
        int nano = time.getNano();
        System.arraycopy(BLANK, 0, out, from, BLANK.length);
        putTwo(date.getYear() / 100, out, from);
        putTwo(date.getYear() % 100, out, from + 2);
        putTwo(date.getMonthValue(), out, from + 5);
        putTwo(date.getDayOfMonth(), out, from + 8);
        putTwo(second / 3600, out, from + 11);
        putTwo(second / 60 % 60, out, from + 14);
        putTwo(second % 60, out, from + 17);
        for (int rest = nano, at = from + BLANK.length - 1; rest > 0; rest /= 10, at--) {
            out[at] = (byte) ('0' + rest % 10);
        }
        int end = from + WHOLE_SECONDS + (nano == 0 ? 0 : nano % 1_000_000 == 0 ? 4 : nano % 1000 == 0 ? 7 : 10);
        out[end] = 'Z';
        return end + 1;
    }

    private static void putTwo(int number, byte[] out, int at) {
        out[at] = (byte) ('0' + number / 10);
        out[at + 1] = (byte) ('0' + number % 10);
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
                            end == WHOLE_SECONDS ? 0 : number(text, WHOLE_SECONDS + 1, SHAPE.length()))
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
