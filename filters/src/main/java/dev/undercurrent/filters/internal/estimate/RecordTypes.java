package dev.undercurrent.filters.internal.estimate;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Marginal;
import java.util.List;
import java.util.Map;

/** The types of the fields that hold records. */
final class RecordTypes {
    static final FieldType<Marginal> MARGINAL = FieldType.required(
            (marginal, out) -> {
                out.openObject();
                out.key("mean").number(marginal.mean());
                out.key("sd").number(marginal.sd());
                out.key("lower").number(marginal.lower());
                out.key("upper").number(marginal.upper());
                FieldType.OPTIONAL_NUMBER.write("mcError", marginal.mcError(), out);
                out.closeObject();
            },
            tree -> new Marginal(
                    FieldType.NUMBER_OR_NAN.read(tree, "mean"),
                    FieldType.NUMBER_OR_NAN.read(tree, "sd"),
                    FieldType.NUMBER_OR_NAN.read(tree, "lower"),
                    FieldType.NUMBER_OR_NAN.read(tree, "upper"),
                    FieldType.OPTIONAL_NUMBER.read(tree, "mcError")));

    static final FieldType<Map<String, Marginal>> STATE = FieldType.mapOf(MARGINAL);
    private static final FieldType<List<Marginal>> MARGINALS = FieldType.listOf(MARGINAL);

    static final FieldType<Estimate.Smoothed> SMOOTHED = FieldType.required(
            (smoothed, out) -> {
                out.openObject();
                out.key("step").whole(smoothed.step());
                FieldType.TIME.write("time", smoothed.time(), out);
                STATE.write("state", smoothed.state(), out);
                out.closeObject();
            },
            tree -> new Estimate.Smoothed(
                    FieldType.WHOLE.read(tree, "step"), FieldType.TIME.read(tree, "time"), STATE.read(tree, "state")));

    static final FieldType<Estimate.Forecast> FORECAST = FieldType.required(
            (forecast, out) -> {
                out.openObject();
                out.key("steps").whole(forecast.steps());
                STATE.write("state", forecast.state(), out);
                MARGINALS.write("observed", forecast.observed(), out);
                out.closeObject();
            },
            tree -> new Estimate.Forecast(
                    FieldType.WHOLE.read(tree, "steps").intValue(),
                    STATE.read(tree, "state"),
                    ((Map<?, ?>) tree).containsKey("observed") ? MARGINALS.read(tree, "observed") : List.of()));

    private RecordTypes() {}
}
