package dev.undercurrent.filters.internal.filter.learning;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.StoredSteps;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.WildValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A learning filter for which some parameters were left out. It guesses them from the moments of its first ticks, and
 * runs those ticks again whenever it has enough more to guess better. That time is its warm-up.
 *
 * <p>A warm-up also follows the restoring of a state that lacks some of those parameters. The ticks are then run from
 * that state, its <em>origin</em>, whose cloud and learned parameters are kept.
 */
final class SelfStarting implements Filter {
    /** The guesses are final after this many observations, or after four times as many steps. */
    private static final int WARM_UP = 64;

    /** They are revised at each of this many first observations, and after that whenever the count has doubled. */
    private static final int EARLY = 8;

    private static final String STEPS = "warm-up";
    private static final String ORIGIN = "warm-up origin";

    private final ParametricModel model;
    private final Function<ParametricModel, Filter> start;

    /** The steps of the warm-up so far. */
    private final List<Step> steps = new ArrayList<>();

    /** Empty for a warm-up from the prior. */
    private byte[] origin = {};

    private Filter filter;
    private boolean settled;

    /** {@code start} makes a filter that starts from a member of the model's family. */
    SelfStarting(ParametricModel model, Function<ParametricModel, Filter> start) {
        this.model = model;
        this.start = start;
        filter = start.apply(model);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        if (settled) {
            return filter.advance(step, gate, report);
        }
        List<double[]> observations =
                observations(Stream.concat(steps.stream(), Stream.of(step)).toList());
        int count = observations.size();
        Optional<Filter> candidate =
                step.observation() != null && revisesAt(count) ? replayed(observations) : Optional.of(filter);
        if (candidate.isEmpty() || !candidate.get().advance(step, gate, report)) {
            return false;
        }
        filter = candidate.get();
        steps.add(step.copy());
        settled = count >= WARM_UP || steps.size() >= 4 * WARM_UP;
        if (settled) {
            steps.clear();
            origin = new byte[0];
        }
        return true;
    }

    private static boolean revisesAt(int count) {
        return count <= EARLY || Integer.bitCount(count) == 1;
    }

    /** The observations of some steps, led by the one before them if they continue a series. */
    private static List<double[]> observations(List<Step> steps) {
        Stream<double[]> before = steps.stream()
                .limit(1)
                .filter(step -> !step.first())
                .flatMap(step -> Stream.ofNullable(step.previous()));
        return Stream.concat(before, steps.stream().flatMap(step -> Stream.ofNullable(step.observation())))
                .toList();
    }

    /**
     * A filter with guesses from these observations that has taken the warm-up's steps; empty if it cannot take one. Wild values play no
     * part in either.
     */
    private Optional<Filter> replayed(List<double[]> observations) {
        List<double[]> tamed = WildValues.replaced(observations);
        Filter fresh = start.apply(model.guessedFrom(DataSummary.of(List.of(tamed))));
        if (origin.length > 0) {
            fresh.read(new StateReader(origin));
        }

        for (Step earlier : steps) {
            Step again = earlier.copy()
                    .observing(tame(earlier.observation(), observations, tamed))
                    .after(tame(earlier.previous(), observations, tamed));
            // The report is a full one, since a learner looks at how surprising each tick was.
            if (!fresh.advance(again, seen -> Double.isFinite(seen.logPredictive), new Report(true))) {
                return Optional.empty();
            }
        }
        return Optional.of(fresh);
    }

    /** The stand-in for an observation, if it is among those that were tamed. */
    private static double @Nullable [] tame(double @Nullable [] y, List<double[]> observations, List<double[]> tamed) {
        for (int t = 0; t < tamed.size(); t++) {
            if (Arrays.equals(observations.get(t), y)) {
                return tamed.get(t);
            }
        }
        return y;
    }

    @Override
    public boolean inheritParameters(Filter lost) {
        settled = lost instanceof SelfStarting other && other.settled && filter.inheritParameters(other.filter);
        return settled;
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        filter.forecast(step, reports);
    }

    @Override
    public List<Report> smoothAll() {
        return filter.smoothAll();
    }

    /** The warm-up follows the filter's own sections, so that a rule with starting values reads the same state. */
    @Override
    public void write(StateWriter out) {
        filter.write(out);
        if (!settled) {
            out.items(STEPS, steps, StoredSteps::write);
            StoredSteps.writeTicks(STEPS, steps.stream(), out);
            out.section(ORIGIN, body -> body.raw(origin));
        }
    }

    @Override
    public void read(StateReader in) {
        StateReader whole = in.copy();
        filter.read(in);
        boolean warmingUp = in.section(STEPS) != null;
        in.items(STEPS, body -> steps.add(StoredSteps.read(body)));
        StoredSteps.readTicks(STEPS, steps.stream(), in);
        in.section(ORIGIN, body -> origin = body.rest());
        boolean complete = model.leftOut().stream().map(Parameter::name).allMatch(OnlineEm.storedNames(in)::contains);
        settled = complete && !warmingUp;
        if (!complete && !warmingUp) {
            origin = whole.rest();
        } else if (!complete) {
            repeatLastRevision();
        }
    }

    /** Within a warm-up, the stored steps give the very guesses that the state ran under. */
    private void repeatLastRevision() {
        List<double[]> observations = observations(steps);
        int count = observations.size();
        while (!revisesAt(count)) {
            count--;
        }
        if (count > 0) {
            filter = replayed(observations.subList(0, count)).orElse(filter);
        }
    }
}
