package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Blame;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.ForecastValue;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.OriginalUnits;
import dev.undercurrent.filters.Tails;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The types of the fields that hold records. */
public final class RecordTypes {
    static final FieldType<Marginal> MARGINAL = FieldType.required(
            (marginal, out) -> {
                out.openObject();
                writeParts(marginal, out);
                out.closeObject();
            },
            tree -> new Marginal(
                    FieldType.NUMBER_OR_NAN.read(tree, "mean"),
                    FieldType.NUMBER_OR_NAN.read(tree, "sd"),
                    FieldType.NUMBER_OR_NAN.read(tree, "lower"),
                    FieldType.NUMBER_OR_NAN.read(tree, "upper"),
                    FieldType.OPTIONAL_NUMBER.read(tree, "mcError")));

    public static final FieldType<List<Blame>> BLAME = FieldType.listOf(FieldType.required(
            (blame, out) -> {
                out.openObject();
                out.key("name").text(blame.name());
                out.key("share").number(blame.share());
                out.closeObject();
            },
            tree -> new Blame(FieldType.TEXT.read(tree, "name"), FieldType.NUMBER.read(tree, "share"))));

    static final FieldType<Map<String, Marginal>> STATE = FieldType.mapOf(MARGINAL);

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

    private static final FieldType<Map<String, Double>> NUMBERS_BY_NAME = FieldType.mapOf(FieldType.NUMBER);

    private static final FieldType<Optional<OriginalUnits>> ORIGINAL = FieldType.optionalOf(FieldType.required(
            (original, out) -> {
                out.openObject();
                out.key("median").number(original.median());
                out.key("lower").number(original.lower());
                out.key("upper").number(original.upper());
                out.closeObject();
            },
            tree -> new OriginalUnits(
                    FieldType.NUMBER_OR_NAN.read(tree, "median"),
                    FieldType.NUMBER_OR_NAN.read(tree, "lower"),
                    FieldType.NUMBER_OR_NAN.read(tree, "upper"))));

    static final FieldType<FullForecast> FORECAST =
            FieldType.required(RecordTypes::writeForecast, RecordTypes::readForecast);

    private RecordTypes() {}

    private static void writeParts(Marginal marginal, FieldWriter out) {
        out.key("mean").number(marginal.mean());
        out.key("sd").number(marginal.sd());
        out.key("lower").number(marginal.lower());
        out.key("upper").number(marginal.upper());
        FieldType.OPTIONAL_NUMBER.write("mcError", marginal.mcError(), out);
    }

    private static void writeForecast(FullForecast full, FieldWriter out) {
        Estimate.Forecast forecast = full.forecast();
        out.openObject();
        out.key("steps").whole(forecast.steps());
        FieldType.TIME.write("time", full.time(), out);
        STATE.write("state", forecast.state(), out);
        out.key("observed").openList();
        for (ForecastValue value : full.values()) {
            out.openObject();
            writeParts(value, out);
            out.closeObject();
        }
        out.closeList();
        out.closeObject();
    }

    /** Writes the fields of a predicted value into an open object. */
    public static void writeParts(ForecastValue value, FieldWriter out) {
        writeParts(value.marginal(), out);
        writeParts(value.tails(), out);
        writeByProbability("shortfall", value.shortfall(), out);
        ORIGINAL.write("original", value.original(), out);
    }

    private static void writeParts(Tails tails, FieldWriter out) {
        writeByProbability("quantiles", tails.quantiles(), out);
        FieldType.OPTIONAL_NUMBER.write("below", tails.below(), out);
        FieldType.OPTIONAL_NUMBER.write("above", tails.above(), out);
    }

    private static FullForecast readForecast(Object tree) {
        List<?> observed = ((Map<?, ?>) tree).get("observed") instanceof List<?> list ? list : List.of();
        List<Tails> tails = observed.stream().map(RecordTypes::readTails).toList();
        return new FullForecast(
                new Estimate.Forecast(
                        FieldType.WHOLE.read(tree, "steps").intValue(),
                        STATE.read(tree, "state"),
                        observed.stream().map(MARGINAL.reader()).toList()),
                tails.stream().allMatch(FullForecast.NO_TAILS::equals) ? List.of() : tails,
                FieldType.TIME.read(tree, "time"),
                observed.stream()
                        .flatMap(value -> ORIGINAL.read(value, "original").stream())
                        .toList(),
                observed.stream()
                        .map(value -> readByProbability(value, "shortfall"))
                        .toList());
    }

    private static Tails readTails(Object tree) {
        return new Tails(
                readByProbability(tree, "quantiles"),
                FieldType.OPTIONAL_NUMBER.read(tree, "below"),
                FieldType.OPTIONAL_NUMBER.read(tree, "above"));
    }

    private static void writeByProbability(String key, Map<Double, Double> values, FieldWriter out) {
        Map<String, Double> named = new LinkedHashMap<>();
        values.forEach((probability, value) -> named.put(ForecastRequest.name(probability), value));
        NUMBERS_BY_NAME.write(key, named, out);
    }

    private static Map<Double, Double> readByProbability(Object tree, String key) {
        Map<Double, Double> values = new LinkedHashMap<>();
        NUMBERS_BY_NAME.read(tree, key).forEach((name, value) -> values.put(Double.valueOf(name), value));
        return values;
    }
}
