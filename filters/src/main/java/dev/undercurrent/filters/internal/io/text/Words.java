package dev.undercurrent.filters.internal.io.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Users' text, made safe and short enough for a message, a log or a header. */
public final class Words {
    private static final int LONGEST = 80;
    private static final int MOST_LISTED = 12;

    private Words() {}

    /** The text in quotes, cut short, with control characters spelled out. */
    public static String quote(String text) {
        return '"' + printable(text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text) + '"';
    }

    /** The first few items with commas between them, and a count of the rest. */
    public static String some(List<String> items) {
        return String.join(", ", items.subList(0, Math.min(items.size(), MOST_LISTED)))
                + (items.size() > MOST_LISTED ? " and " + (items.size() - MOST_LISTED) + " more" : "");
    }

    /** The same, with each item {@linkplain #quote quoted}. */
    public static String someQuoted(Collection<String> items) {
        return some(items.stream().map(Words::quote).toList());
    }

    /** A number and its noun, which takes an s unless the number is one. */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** The text with every character that could move a cursor, or reorder a line, spelled out. */
    public static String printable(String text) {
        StringBuilder out = new StringBuilder();
        text.codePoints().forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR -> out.append(escape(c));
                default -> out.appendCodePoint(c);
            }
        });
        return out.toString();
    }

    /** A backslash, a u and at least four hex digits. A damaged record needs many, and {@code String.format} is slow. */
    private static String escape(int codePoint) {
        String digits = Integer.toHexString(codePoint);
        return "\\u" + "0".repeat(Math.max(0, 4 - digits.length())) + digits;
    }

    /** Whether one of the words looks like a slip for the other: another case, or one or two letters off. */
    public static boolean alike(String first, String second) {
        String a = first.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
        String b = second.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
        int shorter = Math.min(a.length(), b.length());
        int shared = 0;
        while (shared < shorter && a.charAt(shared) == b.charAt(shared)) {
            shared++;
        }
        for (int back = 1; shared < shorter && a.charAt(a.length() - back) == b.charAt(b.length() - back); back++) {
            shared++;
        }
        int different = Math.max(a.length(), b.length()) - shared;
        return different == 0 || (different <= 2 && shared > different);
    }

    /** A number with the same digits on every JDK, which {@link Double#toString} doesn't give. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(15)).stripTrailingZeros();
        return Math.abs(rounded.scale()) < 16 ? rounded.toPlainString() : rounded.toString();
    }
}
