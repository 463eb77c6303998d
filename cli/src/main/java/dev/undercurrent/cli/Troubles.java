package dev.undercurrent.cli;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.internal.io.text.Words;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** Counts the estimates of a file that should not be taken at face value, by series. */
final class Troubles {
    /** The closing line names this many series, and counts the rest. */
    private static final int MAX_NAMED = 10;

    private record Counts(long lost, long outliers, long resets) {
        long total() {
            return lost + outliers + resets;
        }

        Counts plus(Counts other) {
            return new Counts(lost + other.lost, outliers + other.outliers, resets + other.resets);
        }

        @Override
        public String toString() {
            return Words.count(lost, "lost tick") + ", " + Words.count(outliers, "outlier") + ", "
                    + Words.count(resets, "reset");
        }
    }

    private final Map<String, Counts> series = new LinkedHashMap<>();

    void add(Estimate estimate) {
        Status status = estimate.status();
        if (estimate.lostTrack() || status == Status.OUTLIER || status == Status.RESET) {
            Counts one = new Counts(
                    estimate.lostTrack() ? 1 : 0, status == Status.OUTLIER ? 1 : 0, status == Status.RESET ? 1 : 0);
            series.merge(estimate.series(), one, Counts::plus);
        }
    }

    /** One line, with the worst series first; empty if all went well. */
    Optional<String> summary() {
        List<Map.Entry<String, Counts>> worst = series.entrySet().stream()
                .sorted(Comparator.comparingLong(entry -> -entry.getValue().total()))
                .toList();
        StringJoiner line = new StringJoiner("; ");
        worst.stream()
                .limit(MAX_NAMED)
                .forEach(entry -> line.add(Words.quote(entry.getKey()) + " had " + entry.getValue()));
        worst.stream()
                .skip(MAX_NAMED)
                .map(Map.Entry::getValue)
                .reduce(Counts::plus)
                .ifPresent(rest -> line.add(worst.size() - MAX_NAMED + " more series had " + rest));
        if (worst.stream().anyMatch(entry -> entry.getValue().lost > 0)) {
            return Optional.of(
                    line
                            + ". Don't trust an estimate that has lostTrack: the rule may need more particles or nodes, an interval or outliers, the model may not suit the series, or a market may have halted");
        }
        return worst.isEmpty() ? Optional.empty() : Optional.of(line.toString());
    }
}
