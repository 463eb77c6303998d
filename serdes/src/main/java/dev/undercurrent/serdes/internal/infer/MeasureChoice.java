package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Finds the fields that hold measurements, among the numbers that are neither times nor labels. */
final class MeasureChoice {
    private static final Set<String> VALUE_NAMES = Set.of("value", "val", "v", "reading");
    private static final Set<String> IDENTIFIERS = Set.of(
            "id", "seq", "sequence", "seqno", "idx", "offset", "row", "no", "version", "partition", "zip", "port");
    private static final Set<String> CALENDAR =
            Set.of("year", "month", "day", "hour", "minute", "second", "week", "weekday", "dayofweek", "quarter");

    /** With fewer steps than this, a constant or a count may be chance. */
    private static final int FEWEST_STEPS = 5;

    /** The share of its steps at which a counter goes up by one. It may start again with each series. */
    private static final double COUNTING = 0.9;

    private MeasureChoice() {}

    /** Home Assistant has each sensor's value in {@code state}. */
    static boolean isNamedAsValue(SampledField field) {
        return (VALUE_NAMES.contains(field.key()) || (field.key().equals("state") && !field.isWhole()))
                && field.numbers().findAny().isPresent();
    }

    /** Whether it looks like the decimals that Debezium writes as bytes. */
    static boolean isBase64(SampledField field) {
        return field.counts().keySet().stream().anyMatch(text -> text.endsWith("="))
                && 2
                                * field.counts().keySet().stream()
                                        .filter(Numbers.BASE64.asMatchPredicate())
                                        .count()
                        > field.distinct();
    }

    /** Why a field of numbers is no measurement, if it is not. {@code groups} has each row's series. */
    static Optional<String> whyNot(SampledField field, Sample sample, int[] groups) {
        if (isNamedAsValue(field)) {
            return Optional.empty();
        }
        if (field.isWhole()
                && (counts(sample, field, groups)
                        || counts(sample, field, new int[sample.rows()])
                        || numbersRows(field))) {
            return Optional.of("as a counter of rows");
        }
        if (field.isWhole() && IDENTIFIERS.contains(field.lastWord())) {
            return Optional.of("as an identifier");
        }
        if (field.isWhole() && CALENDAR.contains(field.key())) {
            return Optional.of("as a part of the date");
        }
        return sample.steps(field, groups).count() >= FEWEST_STEPS
                        && sample.steps(field, groups).allMatch(step -> step == 0)
                ? Optional.of("as constant in each series")
                : Optional.empty();
    }

    private static boolean counts(Sample sample, SampledField field, int[] groups) {
        double[] steps = sample.steps(field, groups).toArray();
        return steps.length >= FEWEST_STEPS
                && DoubleStream.of(1, -1)
                        .anyMatch(one ->
                                Arrays.stream(steps).filter(step -> step == one).count() >= COUNTING * steps.length);
    }

    /** Whether each number of a range comes once, in whatever order. */
    private static boolean numbersRows(SampledField field) {
        DoubleSummaryStatistics range = field.numbers().summaryStatistics();
        return range.getCount() > 2 * FEWEST_STEPS
                && field.distinct() == range.getCount()
                && range.getMax() - range.getMin() + 1 == field.distinct();
    }

    /** Every field that it passes over is noted in {@code choices}. */
    static List<SampledField> of(Sample sample, int[] groups, Choices choices) {
        List<SampledField> numeric = new ArrayList<>();
        for (SampledField field : sample.fields()) {
            if (field.isNumeric() || isNamedAsValue(field)) {
                numeric.add(field);
            } else if (field.present() > 0) {
                choices.leaveOut(
                        field.name(),
                        isBase64(field)
                                ? "as text" + Numbers.BASE64_ADVICE
                                : "as text (add it to tags if it tells series apart)");
            }
        }
        List<SampledField> named = numeric.stream()
                .filter(field -> isNamedAsValue(field) && field.path().size() == 1)
                .limit(1)
                .toList();
        List<SampledField> measured = numeric.stream()
                .filter(field -> whyNot(field, sample, groups).isEmpty())
                .toList();
        // A sensor that stood still, or a ramp, is better than nothing.
        List<SampledField> chosen = !named.isEmpty()
                ? named
                : !measured.isEmpty()
                        ? measured
                        : numeric.stream().skip(Math.max(0, numeric.size() - 1)).toList();
        String beside = "beside the value (add it to tags if it tells series apart, or list both under fields)";
        numeric.stream()
                .filter(field -> !chosen.contains(field))
                .forEach(field -> choices.leaveOut(
                        field.name(), whyNot(field, sample, groups).orElse(beside)));
        return chosen;
    }
}
