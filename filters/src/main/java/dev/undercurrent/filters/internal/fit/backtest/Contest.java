package dev.undercurrent.filters.internal.fit.backtest;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hipparchus.util.ArithmeticUtils;

/**
 * The forecasts of one value of one series at one horizon, by some rules and the baselines. A case counts only if all of them have a
 * forecast for it, so their scores are over the same outcomes.
 */
public final class Contest {
    /** One outcome, at the tick {@code target}, with what each rule and then each baseline said of it. */
    public record Case(int target, double outcome, List<Claim> claims) {}

    private final Actuals actuals;
    private final int component;
    private final int ahead;
    private final Backtest.Plan plan;
    private final double resolution;
    private final List<Baseline> baselines = new ArrayList<>();
    private final List<Score> scores;
    private final Deque<Case> latest = new ArrayDeque<>();
    /** The ticks that the test of breaches leaves out after each forecast that it takes. */
    private final int pause;

    private int testedUpTo;

    Contest(Actuals actuals, int component, int ahead, int rules, Backtest.Plan plan, double resolution) {
        this.actuals = actuals;
        this.component = component;
        this.ahead = ahead;
        this.plan = plan;
        this.resolution = resolution;
        pause = stride(ahead, plan.season().map(SeasonLength::steps).orElse(1)) - ahead;
        baselines.add(new Baseline(actuals, component, ahead, Optional.empty()));
        if (plan.season().isPresent()) {
            baselines.add(new Baseline(actuals, component, ahead, plan.season()));
        }
        scores = Stream.generate(Score::new)
                .limit((long) rules + baselines.size())
                .toList();
    }

    /** The shortest stride from the horizon on that meets every part of a season. Otherwise a test a day ahead would see only one hour. */
    private static int stride(int ahead, int season) {
        int stride = ahead;
        while (ArithmeticUtils.gcd(stride, season) > 1) {
            stride++;
        }
        return stride;
    }

    /** Scores what each rule said at one tick about another. */
    void add(int origin, int target, List<Claim> ofRules) {
        double outcome = actuals.outcome(component, origin, target, ahead);
        if (Double.isNaN(outcome)) {
            return;
        }
        List<Claim> claims = new ArrayList<>(ofRules);
        for (Baseline baseline : baselines) {
            baseline.claim(origin, target, plan.quantiles(), outcome, resolution)
                    .ifPresent(claims::add);
        }
        if (claims.size() < scores.size()) {
            return;
        }
        boolean apart = origin >= testedUpTo;
        testedUpTo = apart ? target + pause : testedUpTo;
        for (int k = 0; k < claims.size(); k++) {
            Claim claim = claims.get(k);
            scores.get(k).add(claim, actuals.near(component, outcome, claim.point()), resolution, apart);
        }
        latest.add(new Case(target, outcome, claims));
        if (latest.size() > plan.casesKept()) {
            latest.remove();
        }
    }

    /** The index of the value in a tick. */
    public int component() {
        return component;
    }

    public int ahead() {
        return ahead;
    }

    /** Those of the rules, then that of the last value, and then that of the last season if there is one. */
    public List<Score> scores() {
        return scores;
    }

    /** As many of the last cases as the plan keeps. */
    public List<Case> latest() {
        return List.copyOf(latest);
    }
}
