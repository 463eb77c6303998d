package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.ForecastStep;
import dev.undercurrent.filters.ForecastValue;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.internal.filter.estimate.FieldType;
import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import dev.undercurrent.filters.internal.filter.estimate.RecordTypes;
import dev.undercurrent.serdes.internal.format.Tree;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A series' forecast path as it is published: a line for each step and value.
 *
 * @param valueNames what each value is called. If they are not one for each, the values are numbered from 0
 */
public record ForecastLines(String series, List<String> valueNames, List<ForecastStep> path) {

    /** The path of a series. Where the input does not name each of its values, its model may. */
    public static ForecastLines of(Series series, List<String> inputNames, List<ForecastStep> path) {
        Rule rule = series.rule();
        List<String> names = rule.observationSize() == 1 || inputNames.size() == rule.observationSize()
                ? inputNames
                : Tree.items(rule.settings().get("model"), "values").stream()
                        .map(String::valueOf)
                        .toList();
        return new ForecastLines(series.name(), names, path);
    }

    /** Each line as a JSON object, with no line break. */
    public Stream<byte[]> json() {
        return lines().map(EstimateJson::write);
    }

    /** Each line as the cells of a {@link ForecastTable}. */
    public Stream<Map<String, Object>> rows() {
        return lines().map(line -> {
            Flattener out = new Flattener();
            line.accept(out);
            return out.values();
        });
    }

    private Stream<Consumer<FieldWriter>> lines() {
        return path.stream().flatMap(step -> {
            List<ForecastValue> values = step.values();
            return IntStream.range(0, values.size()).<Consumer<FieldWriter>>mapToObj(c -> out -> {
                out.key("series").text(series);
                out.key("ahead").whole(step.ahead());
                FieldType.TIME.write("time", step.time(), out);
                if (values.size() > 1) {
                    out.key("value").text(valueNames.size() == values.size() ? valueNames.get(c) : Integer.toString(c));
                }
                RecordTypes.writeParts(values.get(c), out);
            });
        });
    }
}
