package dev.undercurrent.service.internal.forecast;

import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The parameters of a request for a forecast. A wrong one is an {@link IllegalArgumentException} with a message for the user. */
record ForecastParameters(ForecastQuery query, List<Double> inputs, boolean csv, List<String> asked) {
    static final String STEPS = "steps";
    /** Added by a redirect: the instances that do not hold the series. */
    static final String ASKED = "asked";

    /** A tenth of what a file's forecast may have, which keeps an answer to a few megabytes. */
    private static final int MAX_STEPS = ForecastQuery.MAX_STEPS / 10;

    private static final List<String> NAMES =
            List.of(STEPS, "quantiles", "shortfall", "cumulative", "inputs", "format");

    static ForecastParameters of(Map<String, String> given) {
        for (String name : given.keySet()) {
            if (!name.isEmpty() && !name.equals(ASKED) && !NAMES.contains(name)) {
                throw new IllegalArgumentException(
                        Words.quote(name) + " is no parameter of a forecast, which takes " + String.join(", ", NAMES));
            }
        }
        String steps = given.getOrDefault(STEPS, "");
        if (!steps.matches("\\d{1,9}") || Integer.parseInt(steps) < 1 || Integer.parseInt(steps) > MAX_STEPS) {
            throw new IllegalArgumentException(
                    "steps must be a whole number from 1 to " + MAX_STEPS + ", as in ?steps=48");
        }
        String format = given.getOrDefault("format", "json");
        if (!format.equals("json") && !format.equals("csv")) {
            throw new IllegalArgumentException("format must be json or csv, not " + Words.quote(format));
        }
        ForecastQuery query = ForecastQuery.steps(Integer.parseInt(steps));
        if (given.containsKey("quantiles")) {
            query = query.quantiles(numbers(given, "quantiles"));
        }
        if (given.containsKey("shortfall")) {
            query = query.shortfall(numbers(given, "shortfall"));
        }
        String cumulative = given.get("cumulative");
        if (cumulative != null) {
            if (!cumulative.equals("true") && !cumulative.equals("false")) {
                throw new IllegalArgumentException("cumulative must be true or false, not " + Words.quote(cumulative));
            }
            query = query.cumulative(cumulative.equals("true"));
        }
        return new ForecastParameters(
                query,
                Arrays.stream(numbers(given, "inputs")).boxed().toList(),
                format.equals("csv"),
                items(given, ASKED));
    }

    private static List<String> items(Map<String, String> given, String name) {
        String text = given.getOrDefault(name, "");
        return text.isEmpty() ? List.of() : List.of(text.split(",", -1));
    }

    private static double[] numbers(Map<String, String> given, String name) {
        return items(given, name).stream()
                .mapToDouble(item -> {
                    if (!Numbers.isPlain(item)) {
                        throw new IllegalArgumentException(
                                name + " must list numbers with commas between them, and has " + Words.quote(item));
                    }
                    return Double.parseDouble(item);
                })
                .toArray();
    }

    int steps() {
        return query.horizons().size();
    }

    /** The query with its inputs, which are listed step after step, cut into the rows that a rule's model takes. */
    ForecastQuery queryFor(Rule rule) {
        int size = rule.inputSize();
        if (inputs.isEmpty()) {
            return query;
        }
        if (size == 0 || inputs.size() % size != 0) {
            throw new IllegalArgumentException("inputs lists " + inputs.size()
                    + " numbers, but the series' model takes " + (size == 0 ? "none" : size + " a step"));
        }
        return query.inputs(IntStream.range(0, inputs.size() / size)
                .mapToObj(step -> inputs.subList(step * size, (step + 1) * size).stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray())
                .toList());
    }
}
