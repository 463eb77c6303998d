package dev.undercurrent.serdes.internal.record;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.UtcTimes;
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
        return Json.bytes(out -> write(estimate, out));
    }

    private static void write(Estimate estimate, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeStringField("series", estimate.series());
        writeStep(estimate.step(), estimate.time(), out);
        out.writeStringField("status", estimate.status().label());
        if (estimate.lostTrack()) {
            out.writeBooleanField("lostTrack", true);
        }
        write("observed", estimate.observed(), out);
        writeState(estimate.state(), out);
        write("ess", estimate.ess(), out);
        out.writeNumberField("logLikelihood", estimate.logLikelihood());
        write("logLikelihoodMcError", estimate.logLikelihoodMcError(), out);
        write("logPredictive", estimate.logPredictive(), out);
        write("elbo", estimate.elbo(), out);
        write("pit", estimate.pit(), out);
        write("regimes", estimate.regimes(), out);
        write("parameters", estimate.parameters(), out);
        write("statistics", estimate.statistics(), out);
        Optional<Estimate.Smoothed> smoothed = estimate.smoothed();
        if (smoothed.isPresent()) {
            out.writeObjectFieldStart("smoothed");
            writeStep(smoothed.get().step(), smoothed.get().time(), out);
            writeState(smoothed.get().state(), out);
            out.writeEndObject();
        }
        Optional<Estimate.Forecast> forecast = estimate.forecast();
        if (forecast.isPresent()) {
            out.writeObjectFieldStart("forecast");
            out.writeNumberField("steps", forecast.get().steps());
            writeState(forecast.get().state(), out);
            out.writeArrayFieldStart("observed");
            for (Marginal marginal : forecast.get().observed()) {
                write(marginal, out);
            }
            out.writeEndArray();
            out.writeEndObject();
        }
        out.writeEndObject();
    }

    private static void writeStep(long step, Optional<Instant> time, JsonGenerator out) throws IOException {
        out.writeNumberField("step", step);
        if (time.isPresent()) {
            out.writeStringField("time", UtcTimes.format(time.get()));
        }
    }

    private static void writeState(Map<String, Marginal> state, JsonGenerator out) throws IOException {
        if (state.isEmpty()) {
            return;
        }
        out.writeObjectFieldStart("state");
        for (Map.Entry<String, Marginal> component : state.entrySet()) {
            out.writeFieldName(component.getKey());
            write(component.getValue(), out);
        }
        out.writeEndObject();
    }

    private static void write(Marginal marginal, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeNumberField("mean", marginal.mean());
        out.writeNumberField("sd", marginal.sd());
        out.writeNumberField("lower", marginal.lower());
        out.writeNumberField("upper", marginal.upper());
        write("mcError", marginal.mcError(), out);
        out.writeEndObject();
    }

    private static void write(String field, Map<String, ?> values, JsonGenerator out) throws IOException {
        if (!values.isEmpty()) {
            out.writeFieldName(field);
            Json.writeTree(values, out);
        }
    }

    private static void write(String field, OptionalDouble value, JsonGenerator out) throws IOException {
        if (value.isPresent()) {
            out.writeNumberField(field, value.getAsDouble());
        }
    }

    private static void write(String field, double[] values, JsonGenerator out) throws IOException {
        if (values.length > 0) {
            out.writeFieldName(field);
            writeNumbers(values, out);
        }
    }

    static void writeNumbers(double[] values, JsonGenerator out) throws IOException {
        out.writeStartArray();
        for (double value : values) {
            writeNumber(value, out);
        }
        out.writeEndArray();
    }

    /** NaN, which marks a missing component, is null. */
    static void writeNumber(double value, JsonGenerator out) throws IOException {
        if (Double.isNaN(value)) {
            out.writeNull();
        } else {
            out.writeNumber(value);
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
