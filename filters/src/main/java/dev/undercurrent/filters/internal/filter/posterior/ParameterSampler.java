package dev.undercurrent.filters.internal.filter.posterior;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.prior.RandomWalk;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Weighted parameter particles that target the posterior given the steps since the sampler began: Chopin's IBIS if their filters
 * are exact, and SMC² if they are particle filters.
 *
 * <p>A Metropolis move leaves the posterior of any tick as it is. So the moves that follow a resampling need not all be made at
 * once, and each tick makes only as many as it can afford.
 */
final class ParameterSampler {
    private final Smc2Setup setup;

    /** The stored filter that every particle's starts from, or null if they start from the model's prior. */
    private final byte @Nullable [] origin;

    private final ParameterParticle[] particles;
    private final double[] logWeights;
    private RandomWalk walk;
    private int steps;
    private int movesLeft;

    private ParameterSampler(Smc2Setup setup, byte @Nullable [] origin, ParameterParticle[] particles) {
        this.setup = setup;
        this.origin = origin;
        this.particles = particles;
        logWeights = Arrays.stream(particles)
                .mapToDouble(ParameterParticle::logLikelihood)
                .toArray();
        walk = RandomWalk.over(setup.prior(), points());
    }

    /** A sampler whose particles are draws from the prior. */
    static ParameterSampler begin(Smc2Setup setup, byte @Nullable [] origin, Rng random) {
        ParameterParticle[] particles = new ParameterParticle[setup.settings().particles()];
        Arrays.setAll(particles, any -> {
            double[] point = setup.prior().draw(random);
            return setup.factoryAt(point)
                    .map(factory -> new ParameterParticle(setup, point, factory, random.nextLong(), origin))
                    .orElseGet(() -> ParameterParticle.impossible(setup, point));
        });
        return new ParameterSampler(setup, origin, particles);
    }

    /** A copy with the same posterior of the parameters, whose filters await a first step. */
    ParameterSampler restarted() {
        ParameterSampler copy = read(setup, new StateReader(StateWriter.bytes(this::write)));
        Arrays.stream(copy.particles).forEach(ParameterParticle::forgetState);
        return copy;
    }

    /** How many steps it has taken. */
    int steps() {
        return steps;
    }

    List<double[]> points() {
        return Arrays.stream(particles).map(particle -> particle.point).toList();
    }

    /** Whether any particle still has weight. */
    boolean alive() {
        return Kernels.max(logWeights) > Double.NEGATIVE_INFINITY;
    }

    /** The weights, which sum to 1. Those of impossible particles are exactly 0. */
    double[] weights() {
        double[] weights = new double[particles.length];
        Elementary.normalize(logWeights, weights);
        Arrays.setAll(weights, i -> logWeights[i] > Double.NEGATIVE_INFINITY ? weights[i] : 0);
        return weights;
    }

    /** The filter of the particle with the most weight. */
    Filter representative() {
        int best = 0;
        for (int i = 1; i < particles.length; i++) {
            best = logWeights[i] > logWeights[best] ? i : best;
        }
        return particles[best].filter();
    }

    /** Has the filter of each particle that has weight fill in a report of its own. */
    ReportMixture ask(Supplier<Report> blank, BiConsumer<Filter, Report> question) {
        double[] weights = weights();
        Report[] reports = new Report[particles.length];
        for (int i = 0; i < reports.length; i++) {
            reports[i] = blank.get();
            if (weights[i] > 0) {
                question.accept(particles[i].filter(), reports[i]);
            }
        }
        return new ReportMixture(reports, weights);
    }

    /** Fills in each report's forecast with the mixture of the filters' own. */
    void forecast(Step step, List<Report> reports) {
        double[] weights = weights();
        Report[][] own = new Report[reports.size()][particles.length];
        for (int i = 0; i < particles.length; i++) {
            List<Report> path = reports.stream().map(Report::askingTheSame).toList();
            if (weights[i] > 0) {
                particles[i].filter().forecast(step, path);
            }
            for (int k = 0; k < own.length; k++) {
                own[k][i] = path.get(k);
            }
        }
        for (int k = 0; k < own.length; k++) {
            new ReportMixture(own[k], weights).forecast(reports.get(k));
        }
    }

    /** Steps every filter and weighs its particle. The mixture has the weights from before the step. */
    ReportMixture advance(Step step, boolean full) {
        double[] before = weights();
        Report[] reports = new Report[particles.length];
        for (int i = 0; i < reports.length; i++) {
            reports[i] = new Report(full);
            logWeights[i] += particles[i].advance(step, reports[i]);
        }
        steps++;
        return new ReportMixture(reports, before);
    }

    /** The effective number of different points. Copies that have yet to move apart count as one. */
    double effectivePoints() {
        double[] weights = weights();
        Map<Double, Double> byPoint = new TreeMap<>();
        IntStream.range(0, weights.length).forEach(i -> byPoint.merge(particles[i].point[0], weights[i], Double::sum));
        double[] shares =
                byPoint.values().stream().mapToDouble(Double::doubleValue).toArray();
        return Math.max(1, 1 / Sums.sumOfSquares(shares));
    }

    /** Resamples if half the particles' worth is lost, and makes some of the moves that are due. {@code history} ends with its steps. */
    void renew(List<Step> history, Rng random) {
        double[] weights = weights();
        if (1 / Sums.sumOfSquares(weights) < particles.length / 2.0) {
            resample(weights, random);
        }
        List<Step> own = history.subList(history.size() - steps, history.size());
        for (int left = Math.min(movesLeft, setup.settings().affordableMoves(steps)); left > 0; left--) {
            move(nextToMove(), own, random);
        }
    }

    private void resample(double[] weights, Rng random) {
        walk = walk.adaptedTo(points(), weights);
        int[] parents = new int[particles.length];
        Resampling.SYSTEMATIC.draw(weights, random, parents);
        ParameterParticle[] old = particles.clone();
        // The children are shuffled, so that a round of moves which is cut short has favoured no family.
        for (int child = 0; child < parents.length; child++) {
            int other = random.index(child + 1);
            particles[child] = particles[other];
            particles[other] = child > 0 && parents[child] == parents[child - 1]
                    ? old[parents[child]].copy(random.nextLong())
                    : old[parents[child]];
        }
        Arrays.setAll(
                logWeights,
                i -> particles[i].logLikelihood() > Double.NEGATIVE_INFINITY ? 0 : Double.NEGATIVE_INFINITY);
        movesLeft = setup.settings().moves() * particles.length;
    }

    private int nextToMove() {
        return --movesLeft % particles.length;
    }

    /** Proposes another point, filters the history again under it, and takes it with that filter or leaves it. */
    private void move(int index, List<Step> history, Rng random) {
        ParameterParticle current = particles[index];
        double[] point = walk.propose(current.point, random);
        Optional<FilterFactory> factory = setup.factoryAt(point);
        if (factory.isEmpty() || logWeights[index] == Double.NEGATIVE_INFINITY) {
            return;
        }
        ParameterParticle proposed = new ParameterParticle(setup, point, factory.get(), random.nextLong(), origin);
        for (Step step : history) {
            if (proposed.advance(step, new Report(false)) == Double.NEGATIVE_INFINITY) {
                return;
            }
        }
        if (walk.accepts(current.point, point, proposed.logLikelihood() - current.logLikelihood(), random)) {
            particles[index] = proposed;
        }
    }

    void write(StateWriter out) {
        out.bytes(origin);
        Arrays.stream(particles).forEach(particle -> particle.write(out));
        out.doubles(logWeights);
        out.doubles(walk.spread().matrix().data);
        out.int32(steps);
        out.int32(movesLeft);
    }

    static ParameterSampler read(Smc2Setup setup, StateReader in) {
        byte[] origin = in.bytes();
        ParameterParticle[] particles = new ParameterParticle[setup.settings().particles()];
        Arrays.setAll(particles, any -> ParameterParticle.read(setup, in));
        ParameterSampler sampler = new ParameterSampler(setup, origin, particles);
        in.doubles(sampler.logWeights);
        DMatrixRMaj spread = new DMatrixRMaj(setup.prior().size(), setup.prior().size());
        in.doubles(spread.data);
        sampler.walk = new RandomWalk(setup.prior(), new Covariance(spread));
        sampler.steps = in.int32();
        sampler.movesLeft = in.int32();
        return sampler;
    }
}
