package dev.undercurrent.serdes.internal.format;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Numbers and bytes that a schema marks as a time or a decimal, under the names of Avro, Kafka Connect and Debezium. */
public final class LogicalTypes {
    /** Far more than the 16 bytes and the scale of 38 of a database's widest decimal. */
    private static final int MAX_DECIMAL_BYTES = 128;

    private static final int MAX_SCALE = 400;
    private static final String CONNECT = "org.apache.kafka.connect.data.";
    private static final String DEBEZIUM = "io.debezium.time.";
    private static final String VARIABLE_DECIMAL = "io.debezium.data.VariableScaleDecimal";

    private static final Map<String, LongFunction<Object>> TIMES = Map.ofEntries(
            Map.entry("timestamp-millis", count -> since1970(count, ChronoUnit.MILLIS)),
            Map.entry("timestamp-micros", count -> since1970(count, ChronoUnit.MICROS)),
            Map.entry("timestamp-nanos", count -> since1970(count, ChronoUnit.NANOS)),
            Map.entry("local-timestamp-millis", count -> local(count, ChronoUnit.MILLIS)),
            Map.entry("local-timestamp-micros", count -> local(count, ChronoUnit.MICROS)),
            Map.entry("local-timestamp-nanos", count -> local(count, ChronoUnit.NANOS)),
            Map.entry("date", LocalDate::ofEpochDay),
            Map.entry("time-millis", count -> clock(count, ChronoUnit.MILLIS)),
            Map.entry("time-micros", count -> clock(count, ChronoUnit.MICROS)),
            Map.entry("time-nanos", count -> clock(count, ChronoUnit.NANOS)),
            Map.entry(CONNECT + "Timestamp", count -> since1970(count, ChronoUnit.MILLIS)),
            Map.entry(CONNECT + "Date", LocalDate::ofEpochDay),
            Map.entry(CONNECT + "Time", count -> clock(count, ChronoUnit.MILLIS)),
            // Debezium has these for a column without a time zone.
            Map.entry(DEBEZIUM + "Timestamp", count -> local(count, ChronoUnit.MILLIS)),
            Map.entry(DEBEZIUM + "MicroTimestamp", count -> local(count, ChronoUnit.MICROS)),
            Map.entry(DEBEZIUM + "NanoTimestamp", count -> local(count, ChronoUnit.NANOS)),
            Map.entry(DEBEZIUM + "Date", LocalDate::ofEpochDay),
            Map.entry(DEBEZIUM + "Time", count -> clock(count, ChronoUnit.MILLIS)),
            Map.entry(DEBEZIUM + "MicroTime", count -> clock(count, ChronoUnit.MICROS)));

    private LogicalTypes() {}

    private static Instant since1970(long count, ChronoUnit unit) {
        return Instant.EPOCH.plus(count, unit);
    }

    private static LocalDateTime local(long count, ChronoUnit unit) {
        return LocalDateTime.ofInstant(since1970(count, unit), ZoneOffset.UTC);
    }

    private static String clock(long count, ChronoUnit unit) {
        return LocalTime.MIDNIGHT.plus(count, unit).toString();
    }

    /** A value as a time, if its type is one and it is in range, and else as it is. */
    public static Object time(@Nullable Object type, Object value) {
        try {
            return TIMES.containsKey(String.valueOf(type)) && value instanceof Tree.Numeral count
                    ? time(String.valueOf(type), Long.parseLong(count.digits()))
                    : value;
        } catch (NumberFormatException notWhole) {
            return value;
        }
    }

    /** A count of a type that is a time as that, or as the number if it is out of range. */
    public static Object time(String type, long count) {
        try {
            return requireNonNull(TIMES.get(type)).apply(count);
        } catch (DateTimeException | ArithmeticException outOfRange) {
            return Tree.Numeral.of(count);
        }
    }

    /** A value as a number, if its type is a decimal and it holds the digits in Base64, and else as it is. */
    public static Object decimal(@Nullable Object type, @Nullable Object scale, Object value) {
        if (VARIABLE_DECIMAL.equals(type) && Tree.field(value, "value") instanceof String digits) {
            return decimal("decimal", Tree.field(value, "scale"), digits);
        }
        if (!(value instanceof String text) || !("decimal".equals(type) || (CONNECT + "Decimal").equals(type))) {
            return value;
        }
        try {
            byte[] unscaled = Base64.getDecoder().decode(text);
            int places = scale == null ? 0 : Integer.parseInt(scale.toString());
            return unscaled.length > MAX_DECIMAL_BYTES || Math.abs((long) places) > MAX_SCALE
                    ? value
                    : new Tree.Numeral(new BigDecimal(new BigInteger(unscaled), places).toPlainString());
        } catch (IllegalArgumentException notADecimal) {
            return value;
        }
    }
}
