package dev.undercurrent.cli.internal;

import dev.undercurrent.filters.internal.settings.Words;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Estimates as lines for a person to read. */
public final class EstimateTable {
    private static final String ROW = "%-18s %7s  %-20s %-8s %10s  %s";
    private static final Pattern MEAN = Pattern.compile("state\\.(\\w+)\\.mean");

    private EstimateTable() {}

    public static String header() {
        return String.format(ROW, "series", "step", "time", "status", "observed", "state: mean [95% interval]");
    }

    /** {@code fields} is an estimate, flattened. */
    public static String row(Map<String, String> fields) {
        StringJoiner state = new StringJoiner("  ");
        for (String path : fields.keySet()) {
            Matcher mean = MEAN.matcher(path);
            if (mean.matches()) {
                String prefix = "state." + mean.group(1) + ".";
                // Enough digits to show a hundredth of the standard deviation, however large the mean.
                double ratio = Math.abs(number(fields, path)) / number(fields, prefix + "sd");
                int digits = Double.isFinite(ratio) ? (int) Math.min(15, 3 + Math.log10(1 + ratio)) : 6;
                state.add(mean.group(1) + " " + round(fields, path, digits)
                        + (fields.containsKey(prefix + "lower")
                                ? " [" + round(fields, prefix + "lower", digits) + ", "
                                        + round(fields, prefix + "upper", digits) + "]"
                                : ""));
            }
        }
        return Words.printable(String.format(
                ROW,
                fields.getOrDefault("series", ""),
                fields.getOrDefault("step", ""),
                fields.getOrDefault("time", "").replaceFirst("\\.\\d+Z", "Z"),
                fields.getOrDefault("status", ""),
                round(fields, "observed.0", 4),
                state + (fields.containsKey("lostTrack") ? "  LOST TRACK" : "")));
    }

    private static double number(Map<String, String> fields, String path) {
        String text = fields.get(path);
        try {
            return text == null ? Double.NaN : Double.parseDouble(text);
        } catch (NumberFormatException notOurs) {
            return Double.NaN;
        }
    }

    private static String round(Map<String, String> fields, String path, int digits) {
        double value = number(fields, path);
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + digits + "g", value) : "";
    }
}
