package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.History;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;

/** Neighbouring ticks of one series, from the index {@code first} to {@code last}. */
record Span(History history, int first, int last) {
    /** A message names this many spans, and counts the rest. */
    private static final int MAX_NAMED = 8;

    /** The runs of the indices that are set. */
    static List<Span> of(History history, BitSet indices) {
        List<Span> spans = new ArrayList<>();
        for (int first = indices.nextSetBit(0); first >= 0; first = indices.nextSetBit(indices.nextClearBit(first))) {
            spans.add(new Span(history, first, indices.nextClearBit(first) - 1));
        }
        return spans;
    }

    static int count(List<Span> spans) {
        return spans.stream().mapToInt(span -> span.last - span.first + 1).sum();
    }

    /** Where the user can find them. {@code several} says that the fit has more than one series. */
    static String where(List<Span> spans, boolean several) {
        return spans.stream()
                        .limit(MAX_NAMED)
                        .map(span -> span.history.where(span.first, span.last)
                                + (several ? " of " + Words.quote(span.history.name()) : ""))
                        .collect(Collectors.joining(", "))
                + (spans.size() > MAX_NAMED ? " and " + (spans.size() - MAX_NAMED) + " more places" : "");
    }
}
