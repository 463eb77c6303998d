package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.math.CompassSearch;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.util.MathArrays;

/**
 * Finds the maximum of a function that can only be simulated. One climb may stop short of it, so there are several, each with
 * as few particles as will do. Their ends are measured with fresh random numbers, and the highest is refined with more particles.
 */
final class SimulatedSearch {
    /** A log-likelihood, simulated with some particles from a seed. It is called from several threads. */
    @FunctionalInterface
    interface Simulation {
        double at(double[] point, int particles, long seed);
    }

    /**
     * The refined maximum, and how far it can be trusted.
     *
     * @param agreeing how many of the {@code climbs} ended at it
     * @param doubt why its curvature gives no standard errors, if it gives none
     */
    record Outcome(Maximizer.Result result, Height height, int agreeing, int climbs, Optional<String> doubt) {}

    private record End(Maximizer.Result result, Height height) {}

    /** Climbs go on until most of them agree, from the first number to the second. */
    private static final int FEWEST_CLIMBS = 3;

    private static final int MOST_CLIMBS = 5;

    /** A further start lies this far from the best end in each free number, which changes a scale by a factor of two, or down to that share of it. */
    private static final double DISPLACEMENT = 0.7;

    private static final double LEAST_SHARE = 0.01;

    /** A point's height is measured on this many seeds. */
    private static final int SEEDS = 8;

    private static final int SEEDS_FOR_A_START = 4;

    /** Particles are as many as bring the noise to these levels, for a climb and for the refinement, within a factor of the usual number. */
    private static final double CLIMBING_NOISE = 1;

    private static final double REFINING_NOISE = 0.4;
    private static final int PARTICLE_FACTOR = 4;

    /** The refinement goes on until the fall is this many times its pooled noise, which finds standard errors to about a tenth. */
    private static final double DROP_OVER_POOLED_NOISE = 6;

    /** The log-likelihood should fall over one difference as it does from two to five standard errors out. */
    private static final double LEAST_DROP = 2;

    private static final double LARGEST_DROP = 12;

    /** Differences cannot see through more noise than this. */
    private static final double MAX_NOISE = LARGEST_DROP / 2;

    /** An end is as high as the best if it is within a 95% interval's fall of it, and two Monte Carlo errors. */
    private static final double AS_HIGH = 2;

    /** An end that is as high as the best, and yet this many standard errors from it, refutes those errors. */
    private static final double FAR = 5;

    private final Simulation simulation;
    private final Rng random;
    private final Supplier<Maximizer.Listener> listeners;

    /** {@code listeners} gives one for each climb. */
    SimulatedSearch(Simulation simulation, long seed, Supplier<Maximizer.Listener> listeners) {
        this.simulation = simulation;
        this.listeners = listeners;
        random = new Rng(seed);
    }

    /** One rough climb. The result's value is measured afresh, so that luck has no part in it. */
    Maximizer.Result climb(double[] start) {
        Maximizer.Listener listener = listeners.get();
        double[] point = start;
        Height height = measure(point, Likelihood.USUAL_PARTICLES);
        if (height.noise() > LEAST_DROP) {
            // Far from the maximum few particles fit the data, and differences would measure nothing but noise.
            listener.reached(0, height.value());
            point = CompassSearch.from(point, fixed(Likelihood.USUAL_PARTICLES, random.nextLong()));
            height = measure(point, Likelihood.USUAL_PARTICLES);
        }
        End end = measured(roughly(height).from(point, listener));
        return end.result.withValue(end.height.value());
    }

    /** Tests the end of a first climb by further climbs, and refines the best. */
    Outcome confirm(Maximizer.Result first) {
        List<End> ends = new ArrayList<>(List.of(measured(first)));
        double[] displacement = new double[first.point().length];
        while (ends.size() < FEWEST_CLIMBS || (ends.size() < MOST_CLIMBS && !mostAgree(ends, best(ends)))) {
            // Starts come in pairs, on opposite sides.
            for (int k = 0; k < displacement.length; k++) {
                displacement[k] =
                        ends.size() % 2 == 0 ? -displacement[k] : Math.copySign(DISPLACEMENT, random.uniform() - 0.5);
            }
            ends.add(climbBack(best(ends), displacement));
        }
        End best = best(ends);
        // Precision is wasted on an end that the others do not bear out.
        End refined =
                mostAgree(ends, best) ? refined(best.result, typical(asHighAs(best, ends))) : measured(best.result);
        return new Outcome(
                refined.result.withValue(refined.height.value()),
                refined.height,
                asHighAs(best, ends).size(),
                ends.size(),
                doubt(refined, ends));
    }

    private End climbBack(End end, double[] displacement) {
        return measured(
                roughly(end.height).from(displaced(end.result.point(), displacement), end.result, listeners.get()));
    }

    private End measured(Maximizer.Result result) {
        return new End(result, measure(result.point(), Likelihood.USUAL_PARTICLES));
    }

    private Maximizer roughly(Height usual) {
        return maximizer(Math.min(Likelihood.USUAL_PARTICLES, particlesFor(CLIMBING_NOISE, usual)), usual, false);
    }

    /** The height whose noise is the median one. The highest end's own is often too low, as luck has favoured it. */
    private static Height typical(List<End> ends) {
        return ends.stream()
                .map(End::height)
                .sorted(Comparator.comparingDouble(Height::noise))
                .toList()
                .get(ends.size() / 2);
    }

    private End refined(Maximizer.Result rough, Height usual) {
        int particles = Math.max(Likelihood.USUAL_PARTICLES, particlesFor(REFINING_NOISE, usual));
        Maximizer.Result result = maximizer(particles, usual, true).from(rough.point(), rough, listeners.get());
        Height height = measure(result.point(), particles);
        // A few seeds may agree by chance, so the error is no less than the earlier ones led us to expect.
        double error = Math.max(height.error(), noiseWith(particles, usual) / Math.sqrt(SEEDS));
        return new End(result, new Height(height.value(), error, height.noise()));
    }

    /** The displaced point, or as much of the way to it as keeps the noise low enough to climb through. */
    private double[] displaced(double[] centre, double[] displacement) {
        double[] point = centre;
        for (double share = 1; share > LEAST_SHARE; share /= 3) {
            point = MathArrays.ebeAdd(centre, MathArrays.scale(share, displacement));
            if (measure(point, Likelihood.USUAL_PARTICLES, SEEDS_FOR_A_START).noise() <= MAX_NOISE) {
                break;
            }
        }
        return point;
    }

    private static End best(List<End> ends) {
        return ends.stream()
                .max(Comparator.comparingDouble(end -> end.height.value()))
                .orElseThrow();
    }

    private static List<End> asHighAs(End best, List<End> ends) {
        return ends.stream()
                .filter(end -> best.height.value() - end.height.value()
                        < AS_HIGH
                                + 2
                                        * StrictMath.hypot(
                                                best.height.error(), Math.min(end.height.error(), best.height.error())))
                .toList();
    }

    private static boolean mostAgree(List<End> ends, End best) {
        return 2 * asHighAs(best, ends).size() > ends.size();
    }

    private static Optional<String> doubt(End refined, List<End> ends) {
        if (refined.height.noise() > MAX_NOISE) {
            return Optional.of(String.format(
                    Locale.ROOT,
                    "the simulated log-likelihood varies by %.3g from seed to seed, so the estimates cannot be trusted and have no intervals: give better starting values, or a model with more noise",
                    refined.height.noise()));
        }
        if (!mostAgree(ends, best(ends)) || !mostAgree(ends, refined)) {
            return Optional.of(
                    "the climbs disagree: they end at log-likelihoods "
                            + ends.stream()
                                    .map(end -> String.format(
                                            Locale.ROOT, "%+.1f", end.height.value() - refined.height.value()))
                                    .collect(Collectors.joining(", "))
                            + " from this one. There may be a higher maximum, so no intervals are given: fit again from these values, or hold some fixed");
        }
        if (asHighAs(best(ends), ends).stream().anyMatch(end -> distance(refined.result, end.result.point()) > FAR)) {
            return Optional.of(
                    "the climbs disagree: they end equally high at values that are far apart, so no intervals are given. The data may not tell some parameters apart: hold one fixed");
        }
        return Optional.empty();
    }

    /** In standard errors of the maximum. */
    private static double distance(Maximizer.Result maximum, double[] point) {
        return new QRDecomposition(maximum.spread())
                .getSolver()
                .solve(new ArrayRealVector(MathArrays.ebeSubtract(point, maximum.point())))
                .getNorm();
    }

    /** The power of two that brings the noise down or up to a target, since its variance falls at least as their number rises. */
    private static int particlesFor(double target, Height usual) {
        int particles = Likelihood.USUAL_PARTICLES / PARTICLE_FACTOR;
        while (particles < Likelihood.USUAL_PARTICLES * PARTICLE_FACTOR && noiseWith(particles, usual) > target) {
            particles *= 2;
        }
        return particles;
    }

    private static double noiseWith(int particles, Height usual) {
        return usual.noise() * Math.sqrt((double) Likelihood.USUAL_PARTICLES / particles);
    }

    /** {@code usual} is the height near its start, with the usual number of particles. */
    private Maximizer maximizer(int particles, Height usual, boolean precise) {
        double noise = Math.min(noiseWith(particles, usual), LARGEST_DROP / Maximizer.DROP_OVER_NOISE);
        double drop = Math.max(LEAST_DROP, Maximizer.DROP_OVER_NOISE * noise);
        long seed = random.nextLong();
        return new Maximizer(
                iteration -> fixed(particles, Rng.combine(seed, iteration)),
                drop,
                new Maximizer.Noise(noise, precise ? drop / DROP_OVER_POOLED_NOISE : noise));
    }

    private ToDoubleFunction<double[]> fixed(int particles, long seed) {
        return point -> simulation.at(point, particles, seed);
    }

    private Height measure(double[] point, int particles) {
        return measure(point, particles, SEEDS);
    }

    private Height measure(double[] point, int particles, int seeds) {
        long seed = random.nextLong();
        return Height.of(IntStream.range(0, seeds)
                .parallel()
                .mapToDouble(each -> simulation.at(point, particles, Rng.combine(seed, each)))
                .toArray());
    }
}
