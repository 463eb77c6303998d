package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.estimate.EstimateField;
import dev.undercurrent.filters.internal.estimate.EstimateFields;
import dev.undercurrent.serdes.internal.text.Csv;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Estimates as CSV: a column for each JSON field that any of the rules can give, named by its path. */
public final class EstimateCsv {

    private final List<String> columns = new ArrayList<>(
            EstimateFields.HEADING.stream().map(EstimateField::name).toList());

    public EstimateCsv(List<Rule> rules) {
        rules.stream().flatMap(rule -> rule.fields().stream()).distinct().forEach(columns::add);
    }

    public String header() {
        return Csv.line(columns);
    }

    public String row(Estimate estimate) {
        Map<String, String> fields;
        try {
            fields = EstimateJson.flatten(EstimateJson.write(estimate));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        fields.computeIfPresent("series", (field, name) -> Csv.text(name));
        return Csv.line(
                columns.stream().map(column -> fields.getOrDefault(column, "")).toList());
    }
}
