package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Estimate;
import java.util.List;
import java.util.function.Function;

/**
 * One field of an estimate.
 *
 * @param accessor its method in {@link Estimate}
 * @param source where a step's report has it
 * @param columns the paths of the numbers that it can hold under a rule, for CSV and for gauges
 */
public record EstimateField<T>(
        String name,
        FieldType<T> type,
        Function<Estimate, T> accessor,
        Function<ReportedEstimate, T> source,
        Function<EstimateShape, List<String>> columns) {
    /** A field that only some filters have. They declare its paths in their factory. */
    static <T> EstimateField<T> ofSomeFilters(
            String name, FieldType<T> type, Function<Estimate, T> accessor, Function<ReportedEstimate, T> source) {
        return new EstimateField<>(name, type, accessor, source, shape -> shape.declaredUnder(name));
    }

    /** A field that is one value, and has one column. */
    static <T> EstimateField<T> single(
            String name, FieldType<T> type, Function<Estimate, T> accessor, Function<ReportedEstimate, T> source) {
        return new EstimateField<>(name, type, accessor, source, shape -> List.of(name));
    }

    public void write(Estimate estimate, FieldWriter out) {
        type.write(name, accessor.apply(estimate), out);
    }
}
