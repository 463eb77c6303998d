package dev.undercurrent.cli.internal;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.internal.io.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Estimates and events as lines for a person to read, in a terminal of 80 columns. Nothing is cut off: what does not fit goes on the next line. */
public final class EstimateTable {
    private static final int WIDTH = 80;
    private static final int NAME_WIDTH = 14;
    private static final String ROW = "%-" + NAME_WIDTH + "s %-14s %10s";
    private static final Pattern MEAN = Pattern.compile("state\\.(.+)\\.mean");

    private static final Pattern TIME = Pattern.compile("(\\d{4}-)(\\d\\d-\\d\\d)T(\\d\\d:\\d\\d:\\d\\d)");

    private EstimateTable() {}

    public static String header() {
        return String.format(ROW, "series", "time (UTC)", "observed") + " state: mean [95% interval]";
    }

    /** {@code fields} is an estimate, flattened. */
    public static String row(Map<String, String> fields) {
        List<String> state = new ArrayList<>();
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
        Stream.of(fields.getOrDefault("status", "ok"))
                .filter(status -> !status.equals("ok"))
                .forEach(state::add);
        Stream.of("LOST TRACK").filter(any -> fields.containsKey("lostTrack")).forEach(state::add);
        Stream.of(Event.Kind.ANOMALY, Event.Kind.ABOVE, Event.Kind.BELOW, Event.Kind.WILL_CROSS)
                .filter(kind -> fields.containsKey("events." + kind.label()))
                .forEach(kind -> state.add(kind.name().replace('_', ' ')));

        String name = Words.printable(fields.getOrDefault("series", ""));
        boolean fits = name.length() <= NAME_WIDTH;
        String start = String.format(ROW, fits ? name : "", when(fields), round(fields, "observed.0", 4));
        return (fits ? "" : wrapped(name) + "\n") + filled(start, state, start.length());
    }

    /** {@code fields} is an event, flattened. */
    public static String event(Map<String, String> fields) {
        return wrapped(String.join(
                        " ",
                        fields.getOrDefault("time", "").replaceFirst("\\.\\d+Z", "Z"),
                        fields.getOrDefault("kind", ""),
                        fields.getOrDefault("series", "") + ":",
                        fields.getOrDefault("message", ""))
                .strip());
    }

    /** Any text, broken between its words. */
    public static String wrapped(String text) {
        List<String> words = List.of(Words.printable(text).split(" ", -1));
        return filled("", words, 1).substring(1).replace("\n ", "\n  ");
    }

    /** The start and the pieces, each after a space. A further line is indented, unless its piece needs the room. */
    private static String filled(String start, List<String> pieces, int indent) {
        StringBuilder text = new StringBuilder(start);
        int lineStart = 0;
        for (String piece : pieces) {
            for (String part : Words.printable(piece).split("(?<=\\G.{" + (WIDTH - 4) + "})(?=.)", -1)) {
                if (text.length() - lineStart + part.length() + 1 >= WIDTH) {
                    lineStart = text.append('\n').length();
                    text.append(" ".repeat(Math.max(0, Math.min(indent, WIDTH - 2 - part.length()))));
                }
                text.append(' ').append(part);
            }
        }
        return text.toString();
    }

    /** The date alone for a tick at midnight, and otherwise the time without its year. A tick with no time has its step. */
    private static String when(Map<String, String> fields) {
        Matcher time = TIME.matcher(fields.getOrDefault("time", ""));
        if (!time.lookingAt()) {
            return Words.printable("step " + fields.getOrDefault("step", ""));
        }
        return time.group(3).equals("00:00:00") ? time.group(1) + time.group(2) : time.group(2) + " " + time.group(3);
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
