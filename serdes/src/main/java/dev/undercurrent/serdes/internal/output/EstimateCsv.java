package dev.undercurrent.serdes.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.Csv;
import java.util.List;
import java.util.Map;

/** Estimates as CSV: a column for each value that any of the rules can give, named by its path. */
public final class EstimateCsv implements EstimateFormat {
    private final Selection selection;
    private final List<String> paths;

    public EstimateCsv(Configuration configuration, List<Rule> rules) {
        selection = new Selection(configuration);
        paths = selection.paths(rules);
    }

    public String header() {
        return Csv.line(paths);
    }

    @Override
    public byte[] write(Estimate estimate) {
        Map<String, Object> values = selection.flatten(estimate);
        values.put("series", Csv.text(estimate.series()));
        return Csv.line(paths.stream()
                        .map(path -> Tree.text(values.getOrDefault(path, "")))
                        .toList())
                .getBytes(UTF_8);
    }
}
