package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.WildValues;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.GapScaling;
import dev.undercurrent.filters.internal.series.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A fit's series without their halts, and the samples that can be taken from them. */
final class FitData {
    /** One series, with no values in the ticks of its halts. */
    private record Prepared(History history, List<Tick> ticks, List<double[]> observations, BitSet wild) {
        Sample.Stretch stretch(int from, int to, IntFunction<double[]> observation) {
            return new Sample.Stretch(
                    history,
                    from,
                    IntStream.range(from, to)
                            .mapToObj(t -> ticks.get(t).withValues(observation.apply(t)))
                            .toList());
        }
    }

    private static final double[] NONE = {};

    private final List<Prepared> series = new ArrayList<>();
    private final List<Span> halts = new ArrayList<>();
    private final double usualGap;
    private final Optional<String> contradiction;

    FitData(CompiledRule rule, List<History> histories) {
        // Counts repeat by their nature, and their likelihood has a bound.
        boolean counts = rule.model().observesCounts();
        for (History history : histories) {
            List<Tick> all = history.ticks();
            BitSet halted = counts ? new BitSet() : Halts.in(without(all, history.muted()));
            halts.addAll(Span.of(history, halted));
            List<Tick> ticks = without(all, halted);
            List<double[]> observations = history.observations(ticks);
            List<double[]> tamed = WildValues.replaced(observations);
            BitSet wild = new BitSet();
            IntStream.range(0, ticks.size())
                    .filter(t -> !Arrays.equals(tamed.get(t), observations.get(t)))
                    .forEach(wild::set);
            series.add(new Prepared(history, ticks, observations, wild));
        }
        double[] gaps = histories.stream()
                .flatMapToDouble(History::gaps)
                .filter(gap -> gap > 0)
                .sorted()
                .toArray();
        usualGap = gaps.length == 0 ? 1 : gaps[gaps.length / 2];
        contradiction = rule.preparation().scalesByGap() ? gapScalingWarning() : Optional.empty();
    }

    /** The ticks, with no values in some. */
    private static List<Tick> without(List<Tick> ticks, BitSet indices) {
        return IntStream.range(0, ticks.size())
                .mapToObj(t -> indices.get(t) ? ticks.get(t).withValues() : ticks.get(t))
                .toList();
    }

    /** Whether the data contradict the rule at any values of its parameters, so that a precise maximum would be worth nothing. */
    boolean contradictRule() {
        return contradiction.isPresent();
    }

    /** Says what is wrong with the data, and which ticks a sample lacks. */
    List<String> warningsOfLeftOut(Sample sample) {
        return warnings(sample, "outliers are left out, as the filter would leave them: ");
    }

    /** The same for a sample that is whole, or {@link #withoutWildValues}. */
    List<String> warningsOfWildValues(Sample sample) {
        return warnings(sample, "values that lie far from their neighbours are left out: ");
    }

    private List<String> warnings(Sample sample, String leftOut) {
        List<String> warnings = new ArrayList<>();
        contradiction.ifPresent(warnings::add);
        if (!halts.isEmpty()) {
            warnings.add(Span.count(halts)
                    + " unchanged values are taken as a halt or a stuck sensor, and are left out: " + where(halts));
        }
        List<Span> tooLarge = series.stream()
                .flatMap(each -> Span.of(each.history, each.history.tooLarge()).stream())
                .toList();
        if (!tooLarge.isEmpty()) {
            warnings.add("values beyond 1e100 in size are left out: " + where(tooLarge));
        }
        if (!sample.leftOut().isEmpty()) {
            warnings.add(leftOut + where(sample.leftOut()));
        }
        return warnings;
    }

    /** For a rule with {@code scaleByGap}: says so if a series' returns contradict what that assumes. */
    private Optional<String> gapScalingWarning() {
        for (Prepared each : series) {
            GapScaling scaling = new GapScaling();
            double[] logJacobians = each.history.logJacobians(each.ticks);
            for (int t = 0; t < logJacobians.length; t++) {
                if (each.observations.get(t).length > 0) {
                    // The observation is the return divided by the root of its gap, and that is the Jacobian too.
                    double root = StrictMath.exp(-logJacobians[t]);
                    scaling.add(root * each.observations.get(t)[0], root * root);
                }
            }
            Optional<String> warning = scaling.warning();
            if (warning.isPresent()) {
                return warning.map(
                        text -> series.size() > 1 ? "in " + Words.quote(each.history.name()) + ", " + text : text);
            }
        }
        return Optional.empty();
    }

    /** Where the user can find some of its ticks. */
    String where(List<Span> spans) {
        return Span.where(spans, series.size() > 1);
    }

    IntFunction<DataSummary> summary(Sample sample) {
        return DataSummary.of(sample.observations(), usualGap);
    }

    /** What turns the log-likelihood of a sample's observations into that of the returns before they were scaled to one step. */
    double logJacobian(Sample sample) {
        double sum = 0;
        for (Prepared each : series) {
            double[] terms = each.history.logJacobians(each.ticks);
            for (Sample.Stretch stretch : sample.stretches()) {
                for (int t = 0;
                        stretch.history().equals(each.history)
                                && t < stretch.ticks().size();
                        t++) {
                    sum += stretch.ticks().get(t).size() > 0 ? terms[stretch.first() + t] : 0;
                }
            }
        }
        return sum;
    }

    Sample whole() {
        return new Sample(
                series.stream()
                        .map(each -> each.stretch(0, each.ticks.size(), each.observations::get))
                        .toList(),
                List.of());
    }

    /** Without the values that lie far from their neighbours. */
    Sample withoutWildValues() {
        return new Sample(
                series.stream()
                        .map(each -> each.stretch(
                                0, each.ticks.size(), t -> each.wild.get(t) ? NONE : each.observations.get(t)))
                        .toList(),
                series.stream()
                        .flatMap(each -> Span.of(each.history, each.wild).stream())
                        .toList());
    }

    /** What a filter under this rule would use: none of its outliers, and a new stretch wherever it starts afresh. */
    Sample asFilteredBy(CompiledRule rule) {
        List<Sample.Stretch> stretches = new ArrayList<>();
        List<Span> leftOut = new ArrayList<>();
        for (Prepared each : series) {
            List<double[]> used = new ArrayList<>();
            List<Integer> starts = new ArrayList<>(List.of(0));
            BitSet outliers = new BitSet();
            each.history.run(rule, each.ticks, true, (t, report) -> {
                outliers.set(t, report.status == Status.OUTLIER);
                if (report.status == Status.RESET) {
                    starts.add(t);
                }
                return used.add(report.status == Status.OUTLIER ? NONE : report.modelled);
            });
            // A filter that starts at a wild value refuses the good ones after it, but the fault is the first one's.
            IntStream.range(0, used.size())
                    .filter(t -> each.wild.get(t) && outliers.get(t + 1))
                    .forEach(outliers::set);
            starts.add(used.size());
            IntStream.range(1, starts.size())
                    .forEach(k -> stretches.add(each.stretch(starts.get(k - 1), starts.get(k), used::get)));
            leftOut.addAll(Span.of(each.history, outliers));
        }
        return new Sample(stretches, leftOut);
    }
}
