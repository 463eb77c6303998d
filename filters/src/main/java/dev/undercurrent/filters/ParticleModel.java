package dev.undercurrent.filters;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Your own model, one particle at a time. Give an instance to {@link Rule#builder(ParticleModel)}, or name its class as
 * {@code model.type}. A named class must be public, with a public constructor that takes {@link Parameters} or nothing.
 *
 * <p>These methods are enough for the particle filters. The nested interfaces each unlock more. A model is shared
 * between threads, and state is rebuilt by replay, so it must keep nothing between calls, draw only from the generator
 * that it is given, and use {@link StrictMath}, whose results are the same on every CPU.
 */
public interface ParticleModel {
    /** The names of the state's components. */
    List<String> components();

    /** The number of values in a tick. */
    default int observationSize() {
        return 1;
    }

    /** The number of outside inputs that each tick must carry. A simulation draws them as standard normal numbers. */
    default int inputSize() {
        return 0;
    }

    /** Fills {@code state} with a draw from the prior. */
    void initialize(double[] state, RandomGenerator random);

    /** Replaces {@code state} by a draw of the next one. */
    void move(double[] state, Context step, RandomGenerator random);

    /** The log-density of an observation, in which NaN marks a missing component, given the state. */
    double logLikelihood(double[] state, double[] observation);

    /** The form that filters call. Implement {@link SeesStep} if the likelihood depends on the step. */
    default double logLikelihood(double[] state, double[] observation, Context step) {
        return logLikelihood(state, observation);
    }

    /** The other keys of the {@code model} mapping. One that is never read is refused as unknown. */
    interface Parameters {
        /** The value of a key that must be given, and lie between the bounds. {@code fit} estimates it. */
        double number(String key, double low, double high);
    }

    /** The step being taken. */
    interface Context {
        /** The step's number, from 0. */
        long number();

        /** The model steps since the last tick: 1, unless the model is {@link Timed} and the rule has an interval. */
        double elapsed();

        /** The last tick's observation, if it was used. */
        Optional<double[]> previousObservation();

        /** The step's tick as it came, before the transform. In a forecast or a simulation it has no values. */
        default Tick tick() {
            return Tick.of();
        }

        /** The tick's own time, or else that of its arrival. A forecast's steps have one if the rule has an interval. */
        default Optional<Instant> time() {
            return tick().time().or(tick()::received);
        }

        /** A copy of the tick's outside inputs, of which there are {@link ParticleModel#inputSize}. */
        default double[] inputs() {
            return tick().inputs();
        }
    }

    /** A transition density, which backward sampling needs. Without one, smoothing follows single ancestral paths. */
    interface WithDensity extends ParticleModel {
        /** The log-density of {@code to} after {@code from}. */
        double logTransition(double[] from, double[] to, Context step);
    }

    /** Observations can be drawn, which {@code simulate}, {@code pit}, {@code outliers} and forecasts need. */
    interface WithObservations extends ParticleModel {
        /** Draws an observation given the state. */
        double[] observe(double[] state, RandomGenerator random);

        /** The form that filters call. Implement {@link SeesStepWithObservations} if it depends on the step. */
        default double[] observe(double[] state, Context step, RandomGenerator random) {
            return observe(state, random);
        }
    }

    /** The likelihood depends on the step, such as on its time or its inputs. */
    interface SeesStep extends ParticleModel {
        @Override
        double logLikelihood(double[] state, double[] observation, Context step);

        /** Filters never call this form. */
        @Override
        default double logLikelihood(double[] state, double[] observation) {
            throw new UnsupportedOperationException("this model's likelihood needs the step");
        }
    }

    /** As {@link WithObservations}, for a model whose observations depend on the step. */
    interface SeesStepWithObservations extends SeesStep, WithObservations {
        @Override
        double[] observe(double[] state, Context step, RandomGenerator random);

        /** Filters never call this form. */
        @Override
        default double[] observe(double[] state, RandomGenerator random) {
            throw new UnsupportedOperationException("this model's observations need the step");
        }
    }

    /** The prior is the stationary distribution, or near it, so that {@code cgomsm} can learn the model. */
    interface Stationary extends WithObservations {}

    /** {@link #move} honours {@link Context#elapsed}, so that the rule may have an {@code interval}. */
    interface Timed extends ParticleModel {}

    /**
     * Every array of real numbers is a state that the methods can take. A particle filter may then redo a step whose tick lies
     * beyond its particles, by placing them where {@link #move} has not.
     */
    interface Unconstrained extends ParticleModel {}
}
