package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.io.text.TaggedNames;
import java.text.Normalizer;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;

/** A pattern in which {@code *} stands for any text and {@code ?} for any one character. A backslash escapes. */
public final class Glob {
    private static final int ANY_TEXT = -1;
    private static final int ANY_ONE = -2;

    private final int[] pattern;

    private final Optional<String> group;

    public Glob(String glob) {
        this(glob, Optional.empty());
    }

    private Glob(String glob, Optional<String> group) {
        this.group = group;
        IntStream.Builder parts = IntStream.builder();
        for (PrimitiveIterator.OfInt each = glob.codePoints().iterator(); each.hasNext(); ) {
            int c = each.nextInt();
            parts.add(c == '\\' && each.hasNext() ? each.nextInt() : c == '*' ? ANY_TEXT : c == '?' ? ANY_ONE : c);
        }
        pattern = parts.build().toArray();
    }

    /** A pattern for the names of series. Those have their accents composed (NFC), however they were typed, so the pattern must too. */
    public static Glob forNames(String glob) {
        return forNames(glob, Optional.empty());
    }

    /** The same, but with {@code group} it matches only names that are that, apart from their tags. */
    public static Glob forNames(String glob, Optional<String> group) {
        return new Glob(composed(glob), group.map(Glob::composed));
    }

    private static String composed(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** The pattern that matches just this name. */
    public static String of(String name) {
        return name.replaceAll("[*?\\\\]", "\\\\$0");
    }

    /** Whether the text means anything but itself as a pattern. */
    public static boolean isPattern(String text) {
        return text.indexOf('*') >= 0 || text.indexOf('?') >= 0 || text.indexOf('\\') >= 0;
    }

    /** A name that the pattern matches, with {@code filler} for each star and its first character for each question mark. */
    public String example(String filler) {
        StringBuilder name = new StringBuilder();
        for (int part : pattern) {
            name.append(part == ANY_TEXT ? filler : Character.toString(part == ANY_ONE ? filler.codePointAt(0) : part));
        }
        return name.toString();
    }

    /** Backtracks only to the last star, so that no pattern takes more than length × length steps. */
    public boolean matches(String text) {
        if (group.isPresent() && !group.get().equals(TaggedNames.withoutTags(text))) {
            return false;
        }
        if (pattern.length == 1 && pattern[0] == ANY_TEXT) {
            return true;
        }
        int[] name = text.codePoints().toArray();
        int p = 0;
        int n = 0;
        int star = -1;
        int afterStar = 0;
        while (n < name.length) {
            if (p < pattern.length && pattern[p] == ANY_TEXT) {
                star = p++;
                afterStar = n;
            } else if (p < pattern.length && (pattern[p] == ANY_ONE || pattern[p] == name[n])) {
                p++;
                n++;
            } else if (star >= 0) {
                p = star + 1;
                n = ++afterStar;
            } else {
                return false;
            }
        }
        while (p < pattern.length && pattern[p] == ANY_TEXT) {
            p++;
        }
        return p == pattern.length;
    }
}
