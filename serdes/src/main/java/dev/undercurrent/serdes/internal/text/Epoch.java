package dev.undercurrent.serdes.internal.text;

import dev.undercurrent.filters.internal.io.settings.Settings;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.regex.Pattern;

/** Times as a count since a fixed moment. Those since 1970 are in order from the coarsest to the finest. */
public enum Epoch implements TimeFormat {
    EPOCH_SECONDS(1_000_000_000L),
    EPOCH_MILLIS(1_000_000L),
    EPOCH_MICROS(1_000L),
    EPOCH_NANOS(1L),

    /** Days since 1899-12-30 in local time, as spreadsheets keep dates. */
    SPREADSHEET(86_400_000_000_000L) {
        private static final long DAYS_BEFORE_1970 = 25_569;

        @Override
        public Instant parse(String text, ZoneId zone) {
            // A fraction of a day is stored in binary, and is only good to the nearest millisecond.
            Instant utc = super.parse(text, zone).plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS);
            return LocalDateTime.ofInstant(utc, ZoneOffset.UTC)
                    .minusDays(DAYS_BEFORE_1970)
                    .atZone(zone)
                    .toInstant();
        }
    };

    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,20}(?:\\.\\d{0,20})?(?:[eE][-+]?\\d{1,2})?");
    private static final long NANOS_PER_SECOND = 1_000_000_000L;
    private static final int MAX_DIGITS = 19;

    private final long nanos;

    Epoch(long nanos) {
        this.nanos = nanos;
    }

    /** The count in a text of digits alone, as nearly all are, or −1 for any other text and for a count that a long cannot hold. */
    private static long plainCount(String text) {
        long count = text.isEmpty() || text.length() > MAX_DIGITS ? -1 : 0;
        for (int i = 0; i < text.length() && count >= 0; i++) {
            int digit = text.charAt(i) - '0';
            // Nineteen digits can only overflow into the sign.
            count = digit < 0 || digit > 9 ? -1 : 10 * count + digit;
        }
        return Math.max(-1, count);
    }

    /** The count in a text, or NaN if it is none. */
    static double count(String text) {
        long plain = plainCount(text);
        return plain >= 0 ? (double) plain : isCount(text) ? Double.parseDouble(text) : Double.NaN;
    }

    double seconds(double count) {
        return count * (double) nanos / NANOS_PER_SECOND;
    }

    public static boolean isCount(String text) {
        return NUMBER.matcher(text).matches();
    }

    /** The unit that puts a count of this size between 1973 and 5138; seconds for smaller counts too. */
    public static Epoch bySize(double count) {
        double size = Math.abs(count);
        return size < 1e11 ? EPOCH_SECONDS : size < 1e14 ? EPOCH_MILLIS : size < 1e17 ? EPOCH_MICROS : EPOCH_NANOS;
    }

    @Override
    public Instant parse(String text, ZoneId zone) {
        long count = plainCount(text);
        long perSecond = NANOS_PER_SECOND / nanos;
        if (count >= 0 && perSecond > 0 && count / perSecond <= LATEST.getEpochSecond()) {
            return Instant.ofEpochSecond(count / perSecond, count % perSecond * nanos);
        }
        if (!isCount(text)) {
            throw new DateTimeException("is not a number, as " + Settings.nameOf(this) + " must be");
        }
        BigInteger[] parts = new BigDecimal(text)
                .multiply(BigDecimal.valueOf(nanos))
                .toBigInteger()
                .divideAndRemainder(BigInteger.valueOf(NANOS_PER_SECOND));
        if (parts[0].bitLength() > 50) {
            throw new DateTimeException("lies outside the years 1 to 9999");
        }
        return Instant.ofEpochSecond(parts[0].longValue(), parts[1].longValue());
    }

    /** A time in microseconds since 1970. */
    public static long micros(Instant time) {
        return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }
}
