package dev.undercurrent.serdes.internal.text;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A unit that dashboards write after a number.
 *
 * @param kind what it measures. Units of one kind convert into each other.
 * @param size how many of that kind's own unit it is
 */
public record Unit(String symbol, String kind, BigDecimal size) {
    /** A number and its unit, as in {@code 1.03 s}. */
    public record Quantity(String number, Unit unit) {}

    /** The unit of a number that has none, in a column where others have multiples such as {@code K} and {@code Mil}. */
    public static final Unit COUNT = new Unit("count", "count", BigDecimal.ONE);

    private static final int LONGEST = 60;
    private static final Pattern QUANTITY = Pattern.compile("(.*\\d)\\h?([^\\d\\s.,()+-]\\D*)");

    /** Grafana writes the multiple of a rate next to the number, as in {@code 1.2K req/s}. */
    private static final Pattern MULTIPLE = Pattern.compile("([KMBT]) (.+)");

    private static final String MULTIPLES = "KMBT";
    private static final List<String> LARGER = List.of("k", "M", "G", "T", "P");
    private static final List<String> SMALLER = List.of("m", "\u00b5", "n");
    private static final Map<String, Unit> KNOWN = known();

    private static Map<String, Unit> known() {
        Map<String, Unit> units = new HashMap<>();
        for (String own : "s m g L W Wh VA var V A Ah Hz J Pa bar N \u03a9 B b bps bit".split(" ", -1)) {
            boolean data = own.startsWith("B") || own.equals("b") || own.equals("bit");
            String kind = data ? "B" : own;
            BigDecimal size = data && !own.equals("B") ? new BigDecimal("0.125") : BigDecimal.ONE;
            add(units, own, kind, size);
            for (int k = 0; k < LARGER.size() && !own.equals("s"); k++) {
                add(units, LARGER.get(k) + own, kind, size.scaleByPowerOfTen(3 * (k + 1)));
                if (data) {
                    add(
                            units,
                            LARGER.get(k).toUpperCase(Locale.ROOT) + "i" + own,
                            kind,
                            size.multiply(BigDecimal.valueOf(1024).pow(k + 1)));
                }
            }
            for (int k = 0; k < SMALLER.size() && !data; k++) {
                add(units, SMALLER.get(k) + own, kind, size.scaleByPowerOfTen(-3 * (k + 1)));
            }
        }
        Map.of("KB", "kB", "Kb", "kb", "Kbps", "kbps", "us", "\u00b5s", "sec", "s", "bytes", "B")
                .forEach((other, usual) -> {
                    Unit unit = requireNonNull(units.get(usual));
                    add(units, other, unit.kind, unit.size);
                });
        Map.of("min", 60, "hour", 3600, "day", 86_400, "week", 604_800, "year", 31_536_000)
                .forEach((word, seconds) -> Stream.of(word, word + "s")
                        .forEach(symbol -> add(units, symbol, "s", BigDecimal.valueOf(seconds))));
        add(units, "h", "s", BigDecimal.valueOf(3600));
        add(units, "cm", "m", new BigDecimal("0.01"));
        add(units, "hPa", "Pa", BigDecimal.valueOf(100));
        Map.of("count", 0, "K", 3, "Mil", 6, "Bil", 9, "Tri", 12)
                .forEach((word, zeros) -> add(units, word, COUNT.kind, BigDecimal.ONE.scaleByPowerOfTen(zeros)));
        for (String own :
                "% %H \u00b0 \u00b0C \u00b0F dB dBm ppm ppb rpm psi lux mph km/h m\u00b3 req/s ops/s io/s c/s p/s rd/s wr/s msg/s ops/min req/min"
                        .split(" ", -1)) {
            add(units, own, own, BigDecimal.ONE);
        }
        return Map.copyOf(units);
    }

    private static void add(Map<String, Unit> units, String symbol, String kind, BigDecimal size) {
        units.put(symbol, new Unit(symbol, kind, size));
    }

    /** The unit with a symbol, if it is known. Any known unit may have {@code /s} after it. */
    public static Optional<Unit> of(String written) {
        // Micro has two signs that look alike, and so has ohm.
        String symbol = written.strip()
                .replace('\u03bc', '\u00b5')
                .replace('\u2126', '\u03a9')
                .replace('\u00a0', ' ');
        Unit unit = KNOWN.get(symbol);
        if (unit != null) {
            return Optional.of(unit);
        }
        Matcher multiple = MULTIPLE.matcher(symbol);
        if (multiple.matches()) {
            int zeros = 3 * (MULTIPLES.indexOf(multiple.group(1)) + 1);
            return of(multiple.group(2)).map(own -> new Unit(symbol, own.kind, own.size.scaleByPowerOfTen(zeros)));
        }
        return Optional.ofNullable(symbol.endsWith("/s") ? KNOWN.get(symbol.substring(0, symbol.length() - 2)) : null)
                .map(own -> new Unit(symbol, own.kind + "/s", own.size));
    }

    /** The number and the unit in a text, if it has both. */
    public static Optional<Quantity> quantityIn(String text) {
        if (text.isEmpty() || text.length() > LONGEST || Character.isDigit(text.charAt(text.length() - 1))) {
            return Optional.empty();
        }
        Matcher parts = QUANTITY.matcher(text.strip());
        return parts.matches() && Numbers.isNumber(parts.group(1))
                ? of(parts.group(2)).map(unit -> new Quantity(parts.group(1), unit))
                : Optional.empty();
    }

    /** Whether a text looks like a measurement with a unit. A code such as {@code 3A} or {@code 5m} does not. */
    public static boolean isQuantity(String text) {
        return quantityIn(text).filter(found -> !text.matches(".*\\d[A-Za-z]")).isPresent();
    }

    /** The unit that a column's values are converted to, if any of these texts has one. It is that of the first row. */
    public static Optional<Unit> ofColumn(List<String> texts) {
        Optional<Unit> first = texts.stream()
                .flatMap(text -> quantityIn(text).stream())
                .map(Quantity::unit)
                .findFirst();
        boolean startsBare = texts.stream()
                .filter(text -> !Numbers.isMissing(text))
                .findFirst()
                .filter(Numbers::isNumber)
                .isPresent();
        return first.map(unit -> unit.isCount() && startsBare ? COUNT : unit);
    }

    public boolean isCount() {
        return kind.equals(COUNT.kind);
    }

    /** A value in this unit as one in another of the same kind. It is exact in decimals, so 1.03 s is 1030 ms. */
    public double convert(double value, Unit to) {
        return !Double.isFinite(value) || size.compareTo(to.size) == 0
                ? value
                : new BigDecimal(Numbers.format(value))
                        .multiply(size)
                        .divide(to.size, MathContext.DECIMAL128)
                        .doubleValue();
    }
}
