package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.fit.backtest.incidents.Tolerance;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.File;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code evaluate} that ask for incidents to be scored, and say how. */
public final class IncidentOptions {
    /** Each is twice the one before, around the default of 1. */
    private static final List<Double> USUAL_SENSITIVITIES = List.of(0.25, 0.5, 1.0, 2.0, 4.0);

    /** People seldom mark the start and the end of an incident more exactly than to a few ticks. */
    private static final int USUAL_TOLERANCE = 3;

    private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");
    private static final Pattern FILE_ENDING = Pattern.compile("(?is).+\\.(csv|parquet|tsv|txt|gz|json|jsonl|xlsx?)");

    @Option(
            names = "--incidents",
            description = "In place of forecasts: count how often each sensitivity would have paged.")
    boolean incidents;

    @Option(
            names = "--labels",
            paramLabel = "COLUMN|FILE",
            description =
                    "Score those pages against known incidents: a column with 1 or true in their rows, or a file such as incidents.csv with the columns start, end and perhaps series.")
    @Nullable
    String labels;

    @Option(
            names = "--sensitivity",
            paramLabel = "S",
            split = ",",
            description = "The values to try beside the configuration's own. Default: 0.25,0.5,1,2,4.")
    List<Double> sensitivities = new ArrayList<>();

    @Option(
            names = "--tolerance",
            paramLabel = "LENGTH",
            description =
                    "How far before or after a labelled incident a page still counts for it, in ticks or as a duration such as 30m. Default: 3.")
    @Nullable
    String tolerance;

    /** Whether incidents are to be scored, and not forecasts. */
    public boolean wanted() {
        return incidents || labels != null;
    }

    /** Throws if an option is wrong whatever the file, or would have no effect. */
    public void check() {
        if (tolerance != null && labels == null) {
            throw new InputException("--tolerance has no effect without --labels");
        }
        if (!sensitivities.isEmpty() && !wanted()) {
            throw new InputException("--sensitivity has no effect on forecasts: add --labels or --incidents");
        }
        for (double sensitivity : sensitivities) {
            try {
                new Settings(Map.of(RuleKeys.SENSITIVITY.name(), sensitivity)).get(RuleKeys.SENSITIVITY);
            } catch (SettingException e) {
                throw new InputException("--" + e.getMessage());
            }
        }
        tolerance();
    }

    List<Double> sensitivities() {
        return sensitivities.isEmpty() ? USUAL_SENSITIVITIES : sensitivities;
    }

    Tolerance tolerance() {
        String given = tolerance;
        if (given == null || WHOLE.matcher(given).matches()) {
            return new Tolerance(given == null ? USUAL_TOLERANCE : Integer.parseInt(given), Optional.empty());
        }
        Optional<Duration> time = Durations.parse(given);
        if (time.isEmpty()) {
            throw new InputException("--tolerance is " + Words.quote(given)
                    + ", but must be a number of ticks, or a duration such as 30m");
        }
        return new Tolerance(0, time);
    }

    /** The file of ranges, if {@code --labels} has the ending of a file, or is a path with a slash that exists. */
    public Optional<String> rangeFile() {
        return Optional.ofNullable(labels)
                .filter(name -> FILE_ENDING.matcher(name).matches() || (name.contains("/") && isFile(new File(name))));
    }

    /** A pipe counts too. */
    private static boolean isFile(File file) {
        return file.exists() && !file.isDirectory();
    }

    /** The column of labels, if {@code --labels} names no file. */
    public Optional<String> column() {
        return Optional.ofNullable(labels).filter(any -> rangeFile().isEmpty());
    }

    boolean hasLabels() {
        return labels != null;
    }
}
