package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Program;
import dev.undercurrent.filters.internal.model.expression.Scope;
import dev.undercurrent.filters.internal.model.law.Law;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Equations that add normal noise to a function of the state. */
final class NormalTransition extends GaussianTransition {
    private final Program means;
    private final boolean noiseIsFinite;
    private final Scope scope;
    private final Inspector inspector;
    private final Object likeness;

    /** Transitions are equal if their {@code likeness} is, which lets a grid keep its kernel from step to step. */
    NormalTransition(
            Program means, Optional<Covariance> noise, int size, Scope scope, Inspector inspector, Object likeness) {
        super(noise.orElseGet(() -> Covariance.ofSds(new double[size])));
        this.means = means;
        noiseIsFinite = noise.isPresent();
        this.scope = scope;
        this.inspector = inspector;
        this.likeness = likeness;
    }

    @Override
    public void condition(double[][] from, double[][] conditionals) {
        means.run(scope, from, conditionals);
        if (!noiseIsFinite) {
            Arrays.fill(conditionals[0], Double.NaN);
        }
        inspector.report(Rows.unusable(conditionals), scope, from);
    }

    @Override
    public void draw(double[][] conditionals, Rng random, double[][] to) {
        drawPossible(conditionals, random, to);
    }

    @Override
    public BitSet drawPossible(double[][] conditionals, Rng random, double[][] to) {
        super.draw(conditionals, random, to);
        return Rows.mend(to);
    }

    @Override
    public void logDensity(double[][] conditionals, double[][] states, double[] out) {
        super.logDensity(conditionals, states, out);
        Rows.floor(out, Law.LOG_OF_ZERO);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NormalTransition transition && likeness.equals(transition.likeness);
    }

    @Override
    public int hashCode() {
        return likeness.hashCode();
    }
}
