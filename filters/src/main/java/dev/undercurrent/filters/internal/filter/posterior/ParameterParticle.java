package dev.undercurrent.filters.internal.filter.posterior;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Step;
import org.jspecify.annotations.Nullable;

/** One value of the parameters, with a filter of its own and the likelihood that this filter has found. */
final class ParameterParticle {
    final double[] point;
    private final Smc2Setup setup;
    private final FilterFactory factory;
    private Filter filter;

    /** Whether its filter has a state, which a first step must not start from. */
    private boolean started;

    /** Seeds its filter's random numbers, which must differ from every other particle's. */
    private final long key;

    /** Minus infinity once a tick was impossible. */
    private double logLikelihood;

    /** {@code state} is what a filter wrote, or null for one that has taken no step. */
    ParameterParticle(Smc2Setup setup, double[] point, FilterFactory factory, long key, byte @Nullable [] state) {
        this.setup = setup;
        this.point = point;
        this.factory = factory;
        this.key = key;
        filter = factory.create();
        started = state != null;
        if (state != null) {
            filter.read(new StateReader(state));
        }
    }

    Filter filter() {
        return filter;
    }

    double logLikelihood() {
        return logLikelihood;
    }

    /** Gives it a filter that has taken no step. Its point and its likelihood stay. */
    void forgetState() {
        if (started) {
            filter = factory.create();
            started = false;
        }
    }

    /** Takes a step of the sampler's own, whose key it changes. Returns the logarithm of the factor that the likelihood gains. */
    double advance(Step step, Report report) {
        if (step.first()) {
            forgetState();
        }
        started = true;
        step.at(key, step.number(), step.phase(), step.elapsed());
        boolean alive = logLikelihood > Double.NEGATIVE_INFINITY
                && filter.advance(step, own -> Double.isFinite(own.logPredictive), report)
                && report.finite();
        double gain = !alive ? Double.NEGATIVE_INFINITY : setup.scores(step) ? report.logPredictive : 0;
        logLikelihood += gain;
        return gain;
    }

    /** A copy that goes on with other random numbers. It keeps the likelihood, as a new estimate of that would bias the posterior. */
    ParameterParticle copy(long otherKey) {
        ParameterParticle copy =
                new ParameterParticle(setup, point, factory, otherKey, StateWriter.bytes(filter::write));
        copy.logLikelihood = logLikelihood;
        return copy;
    }

    void write(StateWriter out) {
        out.doubles(point);
        out.int64(key);
        out.bytes(StateWriter.bytes(filter::write));
        out.real(logLikelihood);
    }

    static ParameterParticle read(Smc2Setup setup, StateReader in) {
        double[] point = in.doubles(new double[setup.prior().size()]);
        // Only a particle that never had any weight lacks a filter of its own.
        ParameterParticle particle = new ParameterParticle(
                setup, point, setup.factoryAt(point).orElse(setup.typical()), in.int64(), in.bytes());
        particle.logLikelihood = in.real();
        return particle;
    }

    /** A particle at a point that the filter cannot run. */
    static ParameterParticle impossible(Smc2Setup setup, double[] point) {
        ParameterParticle particle = new ParameterParticle(setup, point, setup.typical(), 0, null);
        particle.logLikelihood = Double.NEGATIVE_INFINITY;
        return particle;
    }
}
