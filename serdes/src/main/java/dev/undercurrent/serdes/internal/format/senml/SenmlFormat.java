package dev.undercurrent.serdes.internal.format.senml;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** SenML in JSON (RFC 8428): a list of measurements, in which base fields hold until they are given again. */
public final class SenmlFormat implements Format {
    /** A time below 2²⁸ is relative to now. */
    private static final BigDecimal FIRST_ABSOLUTE_TIME = BigDecimal.valueOf(1 << 28);

    /** Sums are exact in this many digits, so a base of 20 and a value of 0.1 give 20.1. */
    private static final MathContext DIGITS = MathContext.DECIMAL128;

    private static final int LARGEST_EXPONENT = 400;
    private static final int VERSION = 10;
    private static final Set<String> BASES = Set.of("bn", "bt", "bu", "bv", "bs", "bver");

    @Override
    public List<Object> read(byte[] bytes, Delivery delivery) throws RejectedException {
        Object tree = JsonFormat.tree(bytes);
        Map<Object, Object> bases = new HashMap<>();
        List<Object> measurements = new ArrayList<>();
        long namesLength = 0;
        for (Object item : tree instanceof List<?> pack ? pack : List.of(tree)) {
            if (!(item instanceof Map<?, ?> entry)) {
                throw RejectedException.unreadable("the record is not SenML, which is a list of objects");
            }
            takeBases(entry, bases);
            String name = text(bases, "bn") + text(entry, "n");
            namesLength += name.length();
            if (measurements.size() == RecordLimits.MAX_TICKS || namesLength > RecordLimits.MAX_NAMES_LENGTH) {
                throw RecordLimits.tooManyTicks();
            }
            try {
                if (entry.containsKey("v") || entry.containsKey("s") || onlyBaseValue(entry, bases)) {
                    measurements.add(measurement(name, entry, bases, delivery.arrival()));
                } else if (!BASES.containsAll(entry.keySet())
                        && Stream.of("vs", "vb", "vd").noneMatch(entry::containsKey)) {
                    throw RejectedException.unreadable("the entry is not SenML, as it has no value (v)");
                }
            } catch (RejectedException e) {
                measurements.add(new BadPart(e.rejection(), Tree.text(entry)));
            }
        }
        return measurements;
    }

    private static boolean onlyBaseValue(Map<?, ?> entry, Map<?, ?> bases) {
        return bases.containsKey("bv")
                && entry.containsKey("n")
                && Stream.of("vs", "vb", "vd").noneMatch(entry::containsKey);
    }

    private static void takeBases(Map<?, ?> entry, Map<Object, Object> bases) throws RejectedException {
        for (Map.Entry<?, ?> field : entry.entrySet()) {
            // The standard forbids reading a pack whose meaning depends on something unknown.
            if (field.getKey().toString().endsWith("_")) {
                throw RejectedException.unreadable("the SenML field "
                        + Words.quote(field.getKey().toString()) + " must be understood, and is not");
            }
            if (BASES.contains(field.getKey().toString())) {
                bases.put(field.getKey(), field.getValue());
            }
        }
        if (number(entry, "bver").compareTo(BigDecimal.valueOf(VERSION)) > 0) {
            throw RejectedException.unreadable("the SenML has a version after " + VERSION);
        }
    }

    private static Object measurement(String name, Map<?, ?> entry, Map<?, ?> bases, Instant arrival)
            throws RejectedException {
        if (name.isEmpty()) {
            throw RejectedException.unreadable("the entry is not SenML, as it has no name (bn or n)");
        }
        Map<String, Object> measurement = new LinkedHashMap<>();
        measurement.put("name", name);
        String unit = entry.containsKey("u") ? text(entry, "u") : text(bases, "bu");
        measurement.put("unit", unit);
        String key = !entry.containsKey("v") && entry.containsKey("s") ? "s" : "v";
        measurement.put(
                "value",
                bases.containsKey("b" + key) && !Tree.NULL.equals(entry.get(key))
                        ? new Tree.Numeral(sum(bases, entry, key).toString())
                        : requireNonNull(entry.get(key)));
        BigDecimal time = sum(bases, entry, "t");
        if (time.signum() != 0) {
            BigDecimal start = time.compareTo(FIRST_ABSOLUTE_TIME) < 0
                    ? BigDecimal.valueOf(arrival.toEpochMilli(), 3)
                    : BigDecimal.ZERO;
            measurement.put(
                    "time",
                    new Tree.Numeral(
                            start.add(time).setScale(9, RoundingMode.HALF_EVEN).toPlainString()));
        }
        // One name with several units is several measurements (RFC 8428, section 5.1.3). An entry with no unit says
        // nothing of that.
        return new Point(measurement, null, unit.isEmpty() ? List.of() : List.of(new Qualifier("unit", unit)));
    }

    private static BigDecimal sum(Map<?, ?> bases, Map<?, ?> entry, String key) throws RejectedException {
        return number(bases, "b" + key).add(number(entry, key), DIGITS);
    }

    private static BigDecimal number(Map<?, ?> object, String key) throws RejectedException {
        Object value = object.get(key);
        try {
            BigDecimal number = value == null ? BigDecimal.ZERO : new BigDecimal(shortened(Tree.text(value)), DIGITS);
            if (Math.abs((long) number.scale()) > LARGEST_EXPONENT) {
                throw new NumberFormatException();
            }
            return number;
        } catch (NumberFormatException | ArithmeticException e) {
            throw RejectedException.unreadable("the SenML field " + key + " is not a number");
        }
    }

    /** Reading digits takes quadratic time, and no number needs this many. */
    private static String shortened(String digits) {
        return digits.length() > LARGEST_EXPONENT ? "" : digits;
    }

    private static String text(Map<?, ?> object, String key) {
        return Tree.textOrEmpty(object.get(key));
    }
}
