package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.prior.Prior;
import dev.undercurrent.filters.internal.model.prior.RandomWalk;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Waste-free tempering (Dau and Chopin, 2022). Draws from the prior are led to the posterior by raising the likelihood to powers from
 * 0 to 1. At each power a few draws are resampled, each starts a Metropolis chain, and every state of every chain is kept.
 */
final class TemperedSampler {
    private static final int CHAINS = 50;
    private static final int BISECTIONS = 60;

    /** A likelihood so sharp or so noisy that it needs more stages than this is taken in one last step, which shows in the result. */
    private static final int MAX_STAGES = 200;

    /** A point with its likelihood, which is never estimated again. */
    @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
    private record Draw(double[] point, double logLikelihood) {}

    private final ToDoubleBiFunction<double[], Long> logLikelihood;
    private final Rng random;
    private List<Draw> draws;
    private double[] weights = {};
    private double logEvidence;
    private int stages;

    /** {@code logLikelihood} takes a point and a seed, and is called from several threads. */
    TemperedSampler(
            Prior prior, ToDoubleBiFunction<double[], Long> logLikelihood, int count, long seed, Progress progress) {
        this.logLikelihood = logLikelihood;
        random = new Rng(seed);
        int length = count / CHAINS;
        draws = generators(CHAINS * length).parallelStream()
                .map(own -> weighed(prior.draw(own), own))
                .toList();
        if (draws.stream().allMatch(draw -> draw.logLikelihood == Double.NEGATIVE_INFINITY)) {
            throw PriorFit.impossible();
        }
        RandomWalk walk = RandomWalk.over(prior, points());
        double power = 0;
        while (true) {
            double rise = ++stages == MAX_STAGES ? 1 - power : nextRise(1 - power);
            logEvidence += weigh(rise);
            if (rise == 1 - power) {
                break;
            }
            power += rise;
            // The powers grow about geometrically, so their root moves more evenly.
            progress.report("Tempering", (long) (99 * Math.sqrt(Math.sqrt(power))), 100);
            walk = walk.adaptedTo(points(), weights);
            draws = moved(walk, power, length);
        }
        progress.report("Tempering", 100, 100);
    }

    /** One generator for each piece of work, so that the result does not depend on the threads. */
    private List<Rng> generators(int count) {
        return Stream.generate(() -> new Rng(random.nextLong())).limit(count).toList();
    }

    private Draw weighed(double[] point, Rng own) {
        return new Draw(point, logLikelihood.applyAsDouble(point, own.nextLong()));
    }

    /** Sets the weights to the likelihoods to a power, and returns the logarithm of their mean. */
    private double weigh(double rise) {
        weights = draws.stream().mapToDouble(draw -> rise * draw.logLikelihood).toArray();
        return Elementary.normalize(weights, weights) - Elementary.log(weights.length);
    }

    /** The rise of the power that halves the effective number of possible draws, or the most that is left. It is sought by its logarithm. */
    private double nextRise(double most) {
        double wanted = draws.stream()
                        .filter(draw -> draw.logLikelihood > Double.NEGATIVE_INFINITY)
                        .count()
                / 2.0;
        weigh(most);
        double low = effectiveDraws() >= wanted ? most : most * 1e-100;
        double high = most;
        for (int k = 0; k < BISECTIONS && low < high; k++) {
            double middle = Math.sqrt(low) * Math.sqrt(high);
            weigh(middle);
            if (effectiveDraws() >= wanted) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private List<Draw> moved(RandomWalk walk, double power, int length) {
        int[] starts = new int[CHAINS];
        Resampling.SYSTEMATIC.draw(weights, random, starts);
        List<Rng> generators = generators(CHAINS);
        return IntStream.range(0, CHAINS)
                .parallel()
                .mapToObj(k -> chain(draws.get(starts[k]), walk, power, length, generators.get(k)))
                .flatMap(List::stream)
                .toList();
    }

    private List<Draw> chain(Draw start, RandomWalk walk, double power, int length, Rng own) {
        List<Draw> chain = new ArrayList<>(List.of(start));
        for (Draw current = start; chain.size() < length; chain.add(current)) {
            Draw proposed = weighed(walk.propose(current.point, own), own);
            if (proposed.logLikelihood > Double.NEGATIVE_INFINITY
                    && walk.accepts(
                            current.point,
                            proposed.point,
                            power * (proposed.logLikelihood - current.logLikelihood),
                            own)) {
                current = proposed;
            }
        }
        return chain;
    }

    List<double[]> points() {
        return draws.stream().map(Draw::point).toList();
    }

    /** The weights of the {@link #points}, which sum to 1. */
    double[] weights() {
        return weights;
    }

    private double effectiveDraws() {
        return 1 / Sums.sumOfSquares(weights);
    }

    /** How many different points there are among the draws that have any weight to speak of. */
    long distinctDraws() {
        return IntStream.range(0, weights.length)
                .filter(i -> weights[i] * weights.length > 0.01)
                .mapToDouble(i -> draws.get(i).point[0])
                .distinct()
                .count();
    }

    double logEvidence() {
        return logEvidence;
    }

    int stages() {
        return stages;
    }
}
