package dev.undercurrent.filters.internal.fit.backtest;

import dev.undercurrent.filters.internal.series.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Scores the forecasts that some rules would have made of one series, beside those of the baselines. Each rule takes the ticks one by one,
 * and forecasts before it is given the next.
 */
public final class Backtest {
    /**
     * What to score.
     *
     * @param from the index of the first tick that is forecast, which is at least 1
     * @param every the ticks from one forecast's origin to the next
     * @param horizons in ascending order
     * @param quantiles the probabilities whose breaches are counted
     * @param casesKept how many of the last cases each contest keeps
     */
    public record Plan(
            int from,
            int every,
            List<Integer> horizons,
            List<Double> quantiles,
            Optional<SeasonLength> season,
            int casesKept) {}

    private final Actuals actuals;
    private final Map<String, Contender> contenders = new LinkedHashMap<>();

    private Backtest(Actuals actuals) {
        this.actuals = actuals;
    }

    /** Takes a series' history under each of some named rules, and groups the rules that forecast the same numbers. Only those compare. */
    public static List<Backtest> grouping(Map<String, History> histories) {
        List<Backtest> groups = new ArrayList<>();
        histories.forEach((name, history) -> {
            Contender contender = new Contender(history);
            Backtest group = groups.stream()
                    .filter(other -> other.actuals.sameAs(contender.actuals()))
                    .findFirst()
                    .orElseGet(() -> new Backtest(contender.actuals()));
            if (group.contenders.isEmpty()) {
                groups.add(group);
            }
            group.contenders.put(name, contender);
        });
        return groups;
    }

    /** The names of its rules, in the order of their scores. */
    public List<String> names() {
        return List.copyOf(contenders.keySet());
    }

    public Actuals actuals() {
        return actuals;
    }

    /** Runs it, which can be done once, and gives a contest for each horizon and value. {@code stepped} hears of each tick of each rule. */
    public List<Contest> run(Plan plan, Runnable stepped) {
        double[] resolutions = new double[actuals.width()];
        Arrays.setAll(resolutions, c -> actuals.resolution(c, plan.from));
        List<Contest> contests = new ArrayList<>();
        for (int ahead : plan.horizons) {
            for (int c = 0; c < resolutions.length; c++) {
                contests.add(new Contest(actuals, c, ahead, contenders.size(), plan, resolutions[c]));
            }
        }
        for (int origin = 0; origin < actuals.timeline().size(); origin++) {
            for (Contender contender : contenders.values()) {
                contender.step();
                stepped.run();
            }
            int sinceFirst = origin + 1 - plan.from;
            if (sinceFirst >= 0 && sinceFirst % plan.every == 0) {
                forecast(origin, plan, resolutions, contests);
            }
        }
        return contests;
    }

    private void forecast(int origin, Plan plan, double[] resolutions, List<Contest> contests) {
        NavigableMap<Integer, Integer> targets = targets(plan.horizons);
        if (targets.isEmpty()) {
            return;
        }
        List<Map<Integer, List<Claim>>> paths = contenders.values().stream()
                .map(contender -> contender.claims(targets, plan.quantiles, resolutions))
                .toList();
        for (Contest contest : contests) {
            List<Claim> claims = paths.stream()
                    .flatMap(path -> path.getOrDefault(contest.ahead(), List.of()).stream()
                            .skip(contest.component())
                            .limit(1))
                    .toList();
            if (claims.size() == paths.size()) {
                contest.add(origin, Objects.requireNonNull(targets.get(contest.ahead())), claims);
            }
        }
    }

    /** The tick that each horizon is for, where there is one and all rules agree on it. */
    private NavigableMap<Integer, Integer> targets(List<Integer> horizons) {
        NavigableMap<Integer, Integer> targets = new TreeMap<>();
        for (int ahead : horizons) {
            int[] found = contenders.values().stream()
                    .mapToInt(contender -> contender.target(ahead))
                    .distinct()
                    .toArray();
            if (found.length == 1 && found[0] != Timeline.NONE) {
                targets.put(ahead, found[0]);
            }
        }
        return targets;
    }
}
