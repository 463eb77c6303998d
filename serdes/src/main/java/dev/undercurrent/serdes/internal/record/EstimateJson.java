package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.JsonWriter;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** An estimate as JSON. A field that does not apply is left out. */
public final class EstimateJson {

    private EstimateJson() {}

    public static byte[] write(Estimate estimate) {
        JsonWriter out = JsonWriter.start().openObject();
        out.key("series").text(estimate.series());
        writeStep(estimate.step(), estimate.time(), out);
        out.key("status").text(estimate.status().label());
        if (estimate.lostTrack()) {
            out.key("lostTrack").yes();
        }
        write("observed", estimate.observed(), out);
        writeState(estimate.state(), out);
        write("ess", estimate.ess(), out);
        out.key("logLikelihood").number(estimate.logLikelihood());
        write("logLikelihoodMcError", estimate.logLikelihoodMcError(), out);
        write("logPredictive", estimate.logPredictive(), out);
        write("elbo", estimate.elbo(), out);
        write("pit", estimate.pit(), out);
        write("regimes", estimate.regimes(), out);
        write("parameters", estimate.parameters(), out);
        writeStatistics(estimate.statistics(), out);
        estimate.smoothed().ifPresent(smoothed -> write(smoothed, out));
        estimate.forecast().ifPresent(forecast -> write(forecast, out));
        out.closeObject();
        return out.finish();
    }

    private static void writeStep(long step, Optional<Instant> time, JsonWriter out) {
        out.key("step").whole(step);
        if (time.isPresent()) {
            out.key("time").time(time.get());
        }
    }

    private static void writeState(Map<String, Marginal> state, JsonWriter out) {
        if (!state.isEmpty()) {
            out.key("state").openObject();
            state.forEach((component, marginal) -> write(marginal, out.key(component)));
            out.closeObject();
        }
    }

    private static void writeStatistics(Map<String, Map<String, Double>> statistics, JsonWriter out) {
        if (!statistics.isEmpty()) {
            out.key("statistics").openObject();
            statistics.forEach((group, values) -> write(group, values, out));
            out.closeObject();
        }
    }

    private static void write(Estimate.Smoothed smoothed, JsonWriter out) {
        out.key("smoothed").openObject();
        writeStep(smoothed.step(), smoothed.time(), out);
        writeState(smoothed.state(), out);
        out.closeObject();
    }

    private static void write(Estimate.Forecast forecast, JsonWriter out) {
        out.key("forecast").openObject();
        out.key("steps").whole(forecast.steps());
        writeState(forecast.state(), out);
        out.key("observed").openList();
        forecast.observed().forEach(marginal -> write(marginal, out));
        out.closeList();
        out.closeObject();
    }

    private static void write(Marginal marginal, JsonWriter out) {
        out.openObject();
        out.key("mean").number(marginal.mean());
        out.key("sd").number(marginal.sd());
        out.key("lower").number(marginal.lower());
        out.key("upper").number(marginal.upper());
        write("mcError", marginal.mcError(), out);
        out.closeObject();
    }

    private static void write(String field, Map<String, Double> values, JsonWriter out) {
        if (!values.isEmpty()) {
            out.key(field).openObject();
            values.forEach((name, value) -> out.key(name).number(value));
            out.closeObject();
        }
    }

    private static void write(String field, OptionalDouble value, JsonWriter out) {
        if (value.isPresent()) {
            out.key(field).number(value.getAsDouble());
        }
    }

    private static void write(String field, double[] values, JsonWriter out) {
        if (values.length > 0) {
            out.key(field).numbers(values);
        }
    }

    /** Every value in an estimate's JSON as text, by its path: {@code state.level.mean}, {@code pit.0}. */
    public static Map<String, String> flatten(byte[] json) throws IOException {
        Map<String, String> fields = new LinkedHashMap<>();
        flatten("", Json.readObject(json), fields);
        return fields;
    }

    private static void flatten(String path, Object value, Map<String, String> fields) {
        String prefix = path.isEmpty() ? "" : path + ".";
        if (value instanceof Map<?, ?> mapping) {
            mapping.forEach((key, item) -> flatten(prefix + key, item, fields));
        } else if (value instanceof List<?> list) {
            for (int index = 0; index < list.size(); index++) {
                if (!list.get(index).equals("null")) {
                    flatten(prefix + index, list.get(index), fields);
                }
            }
        } else {
            fields.put(path, value.toString());
        }
    }
}
