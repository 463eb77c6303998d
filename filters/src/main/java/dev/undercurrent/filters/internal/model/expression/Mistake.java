package dev.undercurrent.filters.internal.model.expression;

import dev.undercurrent.filters.internal.io.text.Words;
import java.util.Collection;
import java.util.Comparator;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** A mistake in the text of an expression. The message continues a sentence that starts with where that text is. */
public final class Mistake extends IllegalArgumentException {
    private final int position;

    public Mistake(int position, String problem) {
        super(problem);
        this.position = position;
    }

    /** The index in the text at which it lies. */
    public int position() {
        return position;
    }

    /** The end of a message about an unknown name: the likeliest of the known ones, or else a list of them. */
    public static String suggestion(String unknown, Collection<String> known, String kind) {
        return known.stream()
                .filter(name -> Words.alike(name, unknown) || swapsTwoLetters(name, unknown))
                .min(Comparator.<String, Boolean>comparing(name -> !name.equalsIgnoreCase(unknown))
                        .thenComparing(name -> Math.abs(name.length() - unknown.length()))
                        .thenComparing(name -> name))
                .map(name -> "Did you mean " + name + "?")
                .orElseGet(() -> "The " + kind + " are " + String.join(", ", new TreeSet<>(known)));
    }

    private static boolean swapsTwoLetters(String a, String b) {
        return a.length() == b.length()
                && IntStream.range(1, a.length())
                        .anyMatch(i ->
                                b.equals(a.substring(0, i - 1) + a.charAt(i) + a.charAt(i - 1) + a.substring(i + 1)));
    }
}
