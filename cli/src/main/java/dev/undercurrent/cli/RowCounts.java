package dev.undercurrent.cli;

import dev.undercurrent.filters.Rejection;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts of rows that were taken and rejected, and what many rejections most likely mean. */
final class RowCounts {
    /** Beyond this share of faulty rows, the fault is most likely in the settings, and the other rows are a biased few. */
    private static final double MANY = 0.2;

    /** These are the user's own choice, and leave the other rows as they should be. */
    private static final Set<Rejection.Reason> INTENDED =
            Set.of(Rejection.Reason.UNMATCHED, Rejection.Reason.DUPLICATE);

    private final Map<Rejection.Reason, Long> reasons = new TreeMap<>(Comparator.comparing(Rejection.Reason::label));
    private long taken;

    void take() {
        taken++;
    }

    void reject(Rejection.Reason reason) {
        reasons.merge(reason, 1L, Long::sum);
    }

    long taken() {
        return taken;
    }

    long rejected() {
        return reasons.values().stream().mapToLong(Long::longValue).sum();
    }

    private Stream<Map.Entry<Rejection.Reason, Long>> faults() {
        return reasons.entrySet().stream().filter(entry -> !INTENDED.contains(entry.getKey()));
    }

    /** One faulty row is never many, however short the file. */
    boolean manyFaulty() {
        long faulty = faults().mapToLong(Map.Entry::getValue).sum();
        return faulty > 1 && faulty > MANY * (double) (taken + faulty);
    }

    /** {@code logarithms} says that some rule takes the logarithm of its values. */
    String summary(String noun, boolean logarithms, DisorderCheck order) {
        String counts = rejected() + " of " + (taken + rejected()) + " " + noun + " were rejected ("
                + reasons.entrySet().stream()
                        .map(entry -> entry.getValue() + " " + entry.getKey().label())
                        .collect(Collectors.joining(", "))
                + ")";
        return counts
                + faults().max(Map.Entry.comparingByValue())
                        .filter(any -> manyFaulty())
                        .map(entry -> likelyCause(entry.getKey(), logarithms, order))
                        .orElse("");
    }

    private static String likelyCause(Rejection.Reason reason, boolean logarithms, DisorderCheck order) {
        return switch (reason) {
            case INVALID ->
                logarithms
                        ? ". If the values are returns or changes already, and not prices, use --transform none, or transform: none in the rule"
                        : ". The value may be in another column (--value), or of a kind that this model does not take";
            case LATE -> ". " + order.whyLate();
            case UNREADABLE ->
                ". The section input may not describe this file: `undercurrent init` writes one that does";
            case FUTURE -> ". The times may be misread: set input.timeFormat";
            default -> "";
        };
    }
}
