package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.ForecastStep;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.text.InputException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The outside inputs of the steps to come, from a file that is laid out as the ticks are, but needs no values. */
final class FutureInputs implements TickFile.Sink {
    /** The series of a row that names none. No file's name gives it, and no user would. */
    private static final String EVERY_SERIES = "*";

    private final Path file;
    private final Map<String, List<Tick>> rows = new HashMap<>();

    private FutureInputs(Path file) {
        this.file = file;
    }

    static FutureInputs read(Path file, InputMapping input, Terminal terminal) {
        if (input.names().inputs().isEmpty()) {
            throw new InputException(
                    "--future has no effect without inputs: name their columns with --inputs or input.inputs");
        }
        FileOptions options = FileOptions.of(file.toString());
        options.series = EVERY_SERIES;
        FutureInputs future = new FutureInputs(file);
        options.read(options.open(input.inputsAsValue(), terminal, Progress.SILENT, () -> {}), future, Progress.SILENT);
        return future;
    }

    @Override
    public void tick(long line, String series, Tick tick) {
        if (tick.size() == 0 || !Arrays.stream(tick.values()).allMatch(Double::isFinite)) {
            throw new InputException(file + ":" + line + ": an input is empty or not finite");
        }
        rows.computeIfAbsent(series, any -> new ArrayList<>()).add(tick);
    }

    /** To go on without a row would give all later ones to the wrong step. */
    @Override
    public void rejected(long line, @Nullable String series, Rejection rejection) {
        throw new InputException(file + ":" + line + ": " + rejection.message());
    }

    @Override
    public void skipped() {
        // The configuration leaves the row out.
    }

    private List<Tick> rowsOf(String series) {
        return rows.getOrDefault(series, rows.getOrDefault(EVERY_SERIES, List.of()));
    }

    /** A series' inputs for each of so many steps. */
    List<double[]> of(String series, int steps) {
        List<Tick> own = rowsOf(series);
        if (own.size() < steps) {
            throw new InputException(file + " has inputs for " + own.size() + " steps of " + Words.quote(series)
                    + ", and --steps asks for " + steps);
        }
        return own.stream().limit(steps).map(Tick::values).toList();
    }

    /** A warning if a row has a time other than that of the step which it was used for. */
    Optional<String> mismatch(String series, List<ForecastStep> path) {
        for (ForecastStep step : path) {
            Optional<Instant> given = rowsOf(series).get(step.ahead() - 1).time();
            if (given.isPresent() && step.time().isPresent() && !given.equals(step.time())) {
                return Optional.of(file + ": warning: rows are used in their order, and step " + step.ahead() + " of "
                        + Words.quote(series) + " is for " + step.time().get() + ", but its row has " + given.get());
            }
        }
        return Optional.empty();
    }
}
