package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Status;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An estimate that was read from its JSON. */
public final class ParsedEstimate implements Estimate {
    private final Map<?, ?> fields;

    private ParsedEstimate(Map<?, ?> fields) {
        this.fields = fields;
    }

    public static Estimate read(byte[] json) throws IOException {
        Estimate estimate = new ParsedEstimate(Json.readNumericObject(json));
        try {
            // Writing it touches every field, so a wrong one fails here and not in the caller's hands.
            EstimateJson.write(estimate);
        } catch (RuntimeException e) {
            throw new IOException("a field is missing or has the wrong type", e);
        }
        return estimate;
    }

    private static Object required(Map<?, ?> from, String name) {
        return Objects.requireNonNull(from.get(name), name);
    }

    private static double number(Map<?, ?> from, String name) {
        return ((Number) required(from, name)).doubleValue();
    }

    private static OptionalDouble optional(Map<?, ?> from, String name) {
        return from.containsKey(name) ? OptionalDouble.of(number(from, name)) : OptionalDouble.empty();
    }

    private static long whole(Map<?, ?> from, String name) {
        return ((Number) required(from, name)).longValue();
    }

    private static Optional<Instant> instant(Map<?, ?> from) {
        return Optional.ofNullable((String) from.get("time")).map(Instant::parse);
    }

    private static <T> Map<String, T> each(@Nullable Object mapping, Function<Object, T> read) {
        Map<String, T> values = new LinkedHashMap<>();
        if (mapping != null) {
            ((Map<?, ?>) mapping).forEach((name, value) -> values.put((String) name, read.apply(value)));
        }
        return values;
    }

    private static Map<String, Double> numbers(@Nullable Object mapping) {
        return each(mapping, value -> ((Number) value).doubleValue());
    }

    private static Marginal marginal(Object value) {
        Map<?, ?> parts = (Map<?, ?>) value;
        return new Marginal(
                number(parts, "mean"),
                number(parts, "sd"),
                number(parts, "lower"),
                number(parts, "upper"),
                optional(parts, "mcError"));
    }

    private static Map<String, Marginal> marginals(Map<?, ?> from) {
        return each(from.get("state"), ParsedEstimate::marginal);
    }

    private double[] vector(String name) {
        List<?> values = fields.containsKey(name) ? (List<?>) required(fields, name) : List.of();
        return values.stream()
                .mapToDouble(value -> ((Number) value).doubleValue())
                .toArray();
    }

    @Override
    public String series() {
        return (String) required(fields, "series");
    }

    @Override
    public long step() {
        return whole(fields, "step");
    }

    @Override
    public Optional<Instant> time() {
        return instant(fields);
    }

    @Override
    public Status status() {
        return Status.valueOf(((String) required(fields, "status")).toUpperCase(Locale.ROOT));
    }

    @Override
    public boolean lostTrack() {
        return Objects.equals(fields.get("lostTrack"), true);
    }

    @Override
    public double[] observed() {
        return vector("observed");
    }

    @Override
    public Map<String, Marginal> state() {
        return marginals(fields);
    }

    @Override
    public OptionalDouble ess() {
        return optional(fields, "ess");
    }

    @Override
    public double logLikelihood() {
        return number(fields, "logLikelihood");
    }

    @Override
    public OptionalDouble logLikelihoodMcError() {
        return optional(fields, "logLikelihoodMcError");
    }

    @Override
    public OptionalDouble logPredictive() {
        return optional(fields, "logPredictive");
    }

    @Override
    public double[] pit() {
        return vector("pit");
    }

    @Override
    public double[] regimes() {
        return vector("regimes");
    }

    @Override
    public Map<String, Map<String, Double>> statistics() {
        return each(fields.get("statistics"), ParsedEstimate::numbers);
    }

    @Override
    public Optional<Smoothed> smoothed() {
        return Optional.ofNullable((Map<?, ?>) fields.get("smoothed"))
                .map(part -> new Smoothed(whole(part, "step"), instant(part), marginals(part)));
    }

    @Override
    public String toString() {
        return new String(EstimateJson.write(this), UTF_8);
    }

    @Override
    public Optional<Forecast> forecast() {
        return Optional.ofNullable((Map<?, ?>) fields.get("forecast"))
                .map(part -> new Forecast(
                        (int) whole(part, "steps"),
                        marginals(part),
                        ((List<?>) required(part, "observed"))
                                .stream().map(ParsedEstimate::marginal).toList()));
    }

    @Override
    public Map<String, Double> parameters() {
        return numbers(fields.get("parameters"));
    }

    @Override
    public OptionalDouble elbo() {
        return optional(fields, "elbo");
    }
}
