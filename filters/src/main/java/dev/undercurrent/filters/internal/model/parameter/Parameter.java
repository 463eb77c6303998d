package dev.undercurrent.filters.internal.model.parameter;

import dev.undercurrent.filters.internal.math.Matrices;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * A named number, vector or matrix of a model family. As first made it must be given, and is never fitted.
 *
 * @param key where the settings of a model hold it; a key with dots reaches into lists and mappings
 * @param required whether it must have a value
 * @param fallback for a number, its value when it has none, which may follow from the others
 * @param guess where a fit or a learner starts if it has no value
 */
public record Parameter(
        String name,
        String key,
        Shape shape,
        Domain domain,
        boolean required,
        Optional<ToDoubleFunction<ParameterVector>> fallback,
        Fitting fitting,
        Optional<Guess> guess) {
    /** When a fit estimates a parameter. */
    public enum Fitting {
        NEVER,
        /** Never, but it is part of the prior, and a fit that is not given it takes its guess, which is wide enough to say nothing. */
        DIFFUSE,
        /** As {@link #IF_GIVEN}, and a fit that may choose the model's form also tries it, from its guess. */
        IF_SUPPORTED,
        /** Only when it has a value other than zero, which is how a user asks for that part of a model. */
        IF_GIVEN,
        ALWAYS
    }

    /** A starting value, from a summary of each observed component and from the other parameters. */
    @FunctionalInterface
    public interface Guess {
        DMatrixRMaj from(IntFunction<DataSummary> data, ParameterVector others);
    }

    /** A guessed scale stays within these bounds, so that a fit has room to move it either way. */
    private static final double LEAST_SCALE = 1e-40;

    private static final double GREATEST_SCALE = 1e40;

    public static Parameter number(String name, Domain domain) {
        return of(name, Shape.NUMBER, domain);
    }

    public static Parameter of(String name, Shape shape, Domain domain) {
        return new Parameter(name, name, shape, domain, true, Optional.empty(), Fitting.NEVER, Optional.empty());
    }

    /** This parameter, which may have no value. */
    public Parameter optional() {
        return new Parameter(name, key, shape, domain, false, fallback, fitting, guess);
    }

    public Parameter orElse(double value) {
        return orElse(others -> value);
    }

    public Parameter orElse(ToDoubleFunction<ParameterVector> value) {
        return new Parameter(name, key, shape, domain, false, Optional.of(value), fitting, guess);
    }

    public Parameter writtenAt(String other) {
        return new Parameter(name, other, shape, domain, required, fallback, fitting, guess);
    }

    public Parameter fitted(Fitting when) {
        return new Parameter(name, key, shape, domain, required, fallback, when, guess);
    }

    public Parameter fittedIfGiven() {
        return fitted(Fitting.IF_GIVEN);
    }

    /** This width of a prior, with the guess that makes it {@link Fitting#DIFFUSE}. */
    public Parameter diffuseAt(Guess wide) {
        return startingFrom(wide).fitted(Fitting.DIFFUSE);
    }

    /** This parameter, always fitted, and from this guess unless it is given. */
    public Parameter startingFrom(Guess start) {
        return new Parameter(name, key, shape, domain, required, fallback, Fitting.ALWAYS, Optional.of(start));
    }

    /** As {@link #startingFrom}, with a guess that ignores the data. Each array is a row. */
    public Parameter startingAt(double[]... rows) {
        return startingFrom((data, others) -> new DMatrixRMaj(rows));
    }

    public Parameter startingAt(double value) {
        return startingAt(data -> value);
    }

    /** As {@link #startingFrom}, for a number that is guessed from the first observed component. */
    public Parameter startingAt(ToDoubleFunction<DataSummary> start) {
        return startingFrom((data, others) -> Matrices.column(start.applyAsDouble(data.apply(0))));
    }

    /** As {@link #startingAt(ToDoubleFunction)}, for a number that must stay above zero. */
    public Parameter startingAtScale(ToDoubleFunction<DataSummary> start) {
        return startingAt(data -> boundedScale(start.applyAsDouble(data)));
    }

    public static double boundedScale(double scale) {
        return Math.max(LEAST_SCALE, Math.min(scale, GREATEST_SCALE));
    }
}
