package dev.undercurrent.cli;

import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.ForecastStep;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.output.ForecastLines;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The forecast of each series of a file. Those of many series would not fit on the heap, so each pass works them out again.
 *
 * @param file what messages call the file
 */
record ForecastPaths(
        String file,
        Batches filtered,
        Configuration configuration,
        ForecastQuery query,
        Optional<FutureInputs> inputs) {
    /** Gives each path to {@code taker}, in the order of the series' first rows. {@code notices} hears of what leaves one in doubt. */
    void forEach(Consumer<ForecastLines> taker, Consumer<String> notices) {
        filtered.forEachSeries((name, copy) -> taker.accept(path(name, copy, notices)));
    }

    private ForecastLines path(String name, SeriesCopy copy, Consumer<String> notices) {
        int steps = query.horizons().size();
        String where = file + ": the series " + Words.quote(name);
        boolean driven = copy.rule().inputSize() > 0;
        Optional<FutureInputs> own = inputs.filter(any -> driven);
        if (driven != inputs.isPresent()) {
            notices.accept(where
                    + (driven
                            ? " is forecast as if its inputs stayed as they are: give others with --future"
                            : " has a model that takes no inputs, so --future has no effect on it"));
        }
        ForecastQuery asked =
                own.map(rows -> query.inputs(rows.of(name, steps))).orElse(query);
        Series series = copy.revive();
        // A run that saves its state has left any held ticks where they were.
        series.release(estimate -> {});
        List<ForecastStep> path;
        try {
            path = series.forecast(asked);
        } catch (IllegalArgumentException e) {
            throw new InputException(where + " cannot be forecast: " + e.getMessage());
        }
        own.flatMap(rows -> rows.mismatch(name, path)).ifPresent(notices);
        if (path.size() < steps) {
            notices.accept(where
                    + (path.isEmpty()
                            ? " has no forecast: it has had no usable value, or its numbers overflow"
                            : " has only " + path.size() + " of the steps, as the numbers of the others overflow"));
        }
        return ForecastLines.of(series, configuration.valueNames(name), path);
    }
}
