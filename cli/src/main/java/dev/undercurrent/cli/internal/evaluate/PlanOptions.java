package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.fit.backtest.Backtest;
import dev.undercurrent.filters.internal.fit.backtest.SeasonLength;
import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.InputException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code evaluate} that say which forecasts are scored. */
public final class PlanOptions {
    /** The names of the options here, which mean nothing for incidents. */
    public static final List<String> NAMES = List.of("--horizons", "--every", "--season", "--quantiles");

    private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");
    /** Each horizon is a row for each forecaster, and more than this are no table. It also bounds how far ahead the default ones go. */
    private static final int MAX_HORIZONS = 1000;

    private static final List<Integer> WITHOUT_A_SEASON = List.of(1, 5, 10);

    @Option(
            names = "--horizons",
            paramLabel = "STEPS",
            split = ",",
            description =
                    "The steps ahead to score, such as 1,24,168 or 1-48. Default: the rules' forecast.steps, or some up to a season.")
    List<String> horizons = new ArrayList<>();

    @Option(
            names = "--every",
            paramLabel = "N",
            description = "Forecast only after every Nth tick, which is quicker. Default: 1.")
    int every = 1;

    @Option(
            names = "--season",
            paramLabel = "LENGTH",
            description =
                    "What the last season is, in steps or as a duration such as 1w. Default: a day, a week or a year, by the cadence.")
    @Nullable
    String season;

    @Option(
            names = "--quantiles",
            paramLabel = "P",
            split = ",",
            description =
                    "The probabilities whose quantiles are tested for breaches. Default: the rules' forecast.quantiles.")
    double[] quantiles = {};

    /** Throws if an option is wrong whatever the file, so that the user need not wait for it to be read. */
    public void check() {
        if (every < 1) {
            throw new InputException("--every is " + every + ", but must be at least 1");
        }
        givenHorizons();
        checked(quantiles);
        if (season != null
                && !(WHOLE.matcher(season).matches()
                        ? Integer.parseInt(season) > 0
                        : Durations.parse(season).isPresent())) {
            throw new InputException("--season is " + Words.quote(season)
                    + ", but must be a number of steps above 0, or a duration such as 1w");
        }
    }

    private static List<Double> checked(double[] probabilities) {
        try {
            return ForecastRequest.checked("quantiles", probabilities);
        } catch (IllegalArgumentException e) {
            throw new InputException("--" + e.getMessage());
        }
    }

    /**
     * The plan for one series, under rules that ask for these forecasts.
     *
     * @return empty if the series has no tick from the start on
     */
    Optional<Backtest.Plan> plan(
            Start start, Timeline timeline, ZoneId zone, List<ForecastRequest> requests, int casesKept) {
        int first = Math.max(1, start.first(timeline, zone));
        if (first >= timeline.size()) {
            return Optional.empty();
        }
        // A season must have come round before the start, or its baseline would keep the first forecasts from counting.
        Optional<SeasonLength> cycle = season(timeline, zone).filter(found -> found.steps() < first);
        double[] ofRules = requests.stream()
                .flatMap(request -> request.quantiles().stream())
                .distinct()
                .mapToDouble(Double::doubleValue)
                .toArray();
        return Optional.of(new Backtest.Plan(
                first,
                every,
                horizons.isEmpty() ? usualHorizons(requests, cycle) : givenHorizons(),
                checked(quantiles.length > 0 ? quantiles : ofRules),
                cycle,
                casesKept));
    }

    private Optional<SeasonLength> season(Timeline timeline, ZoneId zone) {
        if (season == null) {
            return SeasonLength.usual(timeline, zone);
        }
        if (WHOLE.matcher(season).matches()) {
            return SeasonLength.ofSteps(Integer.parseInt(season), timeline, zone);
        }
        if (!timeline.isTimed()) {
            throw new InputException(
                    "--season is a duration, but some rows have no time: give it in steps, or name the column with --time");
        }
        return SeasonLength.lasting(Durations.parse(season).orElseThrow(), timeline, zone);
    }

    private List<Integer> givenHorizons() {
        NavigableSet<Integer> all = new TreeSet<>();
        for (String item : horizons) {
            Matcher range = RANGE.matcher(item.strip());
            int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
            int last = first > 0 && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
            if (first < 1 || last < first || last > ForecastQuery.MAX_STEPS) {
                throw new InputException("--horizons has " + Words.quote(item) + ", but must list steps from 1 to "
                        + ForecastQuery.MAX_STEPS + ", or ranges such as 1-48");
            }
            IntStream.rangeClosed(first, last).forEach(all::add);
        }
        if (all.size() > MAX_HORIZONS) {
            throw new InputException("--horizons lists " + all.size() + " steps, but may list at most " + MAX_HORIZONS);
        }
        return List.copyOf(all);
    }

    private static List<Integer> usualHorizons(List<ForecastRequest> requests, Optional<SeasonLength> season) {
        List<Integer> ofRules = requests.stream()
                .map(ForecastRequest::steps)
                .filter(steps -> steps > 0)
                .toList();
        List<Integer> others = season.map(SeasonLength::steps)
                .filter(steps -> steps <= MAX_HORIZONS)
                .map(steps -> List.of(1, Math.max(1, steps / 4), Math.max(1, steps / 2), steps))
                .orElse(WITHOUT_A_SEASON);
        return List.copyOf(new TreeSet<>(ofRules.isEmpty() ? others : ofRules));
    }
}
