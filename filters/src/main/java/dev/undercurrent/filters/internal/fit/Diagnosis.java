package dev.undercurrent.filters.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** What a fitted model's PIT values say against it. If it fits, they are uniform and independent. */
final class Diagnosis {
    /** Kolmogorov and Smirnov's limit, and the normal one, at a significance of 0.001. */
    private static final double DISTANCE_LIMIT = 1.95;

    private static final double SCORE_LIMIT = 3.29;

    private Diagnosis() {}

    static List<String> of(List<double[]> pits) {
        List<String> warnings = new ArrayList<>();
        int components = pits.stream().mapToInt(pit -> pit.length).max().orElse(0);
        for (int c = 0; c < components; c++) {
            int component = c;
            double[] pit = pits.stream()
                    .filter(each -> component < each.length)
                    .mapToDouble(each -> each[component])
                    .filter(Double::isFinite)
                    .toArray();
            String start = "the model does not fit" + (components > 1 ? " value " + c : "") + ": its PIT values ";
            int n = pit.length;
            double lagged = IntStream.range(1, n)
                    .mapToDouble(t -> (pit[t] - 0.5) * (pit[t - 1] - 0.5))
                    .sum();
            double squares = Arrays.stream(pit).map(p -> (p - 0.5) * (p - 0.5)).sum();
            double correlation = squares > 0 ? lagged / squares : 0;
            Arrays.sort(pit);
            double distance = IntStream.range(0, n)
                    .mapToDouble(i -> Math.abs(pit[i] - (i + 0.5) / n))
                    .max()
                    .orElse(0);
            if (distance * Math.sqrt(n) > DISTANCE_LIMIT) {
                double outer = 100.0
                        * Arrays.stream(pit).filter(p -> p < 0.01 || p > 0.99).count()
                        / n;
                warnings.add(start
                        + String.format(
                                Locale.ROOT,
                                "are not uniform (off by up to %.3f, with %.1f%% in the outer hundredths against 2%%)",
                                distance,
                                outer));
            }
            if (Math.abs(correlation) * Math.sqrt(n) > SCORE_LIMIT) {
                warnings.add(start
                        + String.format(
                                Locale.ROOT,
                                "are correlated from one tick to the next (%.2f), so it misses some of the dynamics",
                                correlation));
            }
        }
        return warnings;
    }
}
