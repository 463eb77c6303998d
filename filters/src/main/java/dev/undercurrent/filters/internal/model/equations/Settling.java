package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds out whether a model's state settles into one distribution, and which. */
final class Settling {
    private static final int PATHS = 512;

    /** The paths are compared after this many steps, and after as many again. */
    private static final int STEPS = 300;

    /** Between the two, a state that settles forgets where it was: a random walk keeps a correlation of 0.7 or more. */
    private static final double MAX_CORRELATION = 0.3;

    /** Its mean and its sd also move by less than this share of the sd, which is five standard errors. */
    private static final double MAX_CHANGE = 0.3;

    /** A grid reaches this many standard deviations, and must hold the first state out to three of its own. */
    private static final double REACH = 8;

    private Settling() {}

    /** {@link Capability#STATIONARY}, or the reason for its absence. */
    static Capabilities of(Model model) {
        int size = model.columns();
        Rng random = new Rng(0);
        double[][] states = new double[size][PATHS];
        advance(model.prior(new Step()), 1, states, random);
        Gaussian first = moments(states);
        Transition transition = model.transition(Step.typical());
        Optional<Gaussian> settled = transition instanceof LinearTransition linear
                ? linear.map()
                        .stationary()
                        .map(map -> new Gaussian(map.offset(), map.noise().matrix()))
                : simulated(transition, states, random);
        if (settled.isEmpty()) {
            return never(
                    transition instanceof LinearTransition
                            ? "its state never settles"
                            : "its state does not settle within " + STEPS + " steps");
        }
        Gaussian last = settled.get();
        if (IntStream.range(0, size)
                .anyMatch(c -> !(Math.abs(first.mean().get(c) - last.mean().get(c)) + 3 * first.sd(c)
                        <= REACH * last.sd(c)))) {
            return never("its first state can lie far from where the state settles: narrow initial, or move it");
        }
        return new Capabilities()
                .add(
                        Capability.STATIONARY,
                        model.has(Capability.UNCONSTRAINED)
                                ? new LinearTransition(
                                        LinearMap.constant(last.mean(), new Covariance(last.covariance())))
                                : model.prior(new Step()));
    }

    static Capabilities never(String reason) {
        return new Capabilities().lack(Capability.STATIONARY, reason);
    }

    private static Optional<Gaussian> simulated(Transition transition, double[][] states, Rng random) {
        int size = states.length;
        advance(transition, STEPS, states, random);
        double[][] both = new double[2 * size][];
        Arrays.setAll(both, c -> c < size ? states[c] : states[c - size].clone());
        advance(transition, STEPS, states, random);
        Gaussian joint = moments(both);
        boolean settles = IntStream.range(0, size).allMatch(c -> {
            double sd = joint.sd(c);
            double earlierSd = joint.sd(size + c);
            return Math.abs(joint.covariance().get(c, size + c)) < MAX_CORRELATION * sd * earlierSd
                    && Math.abs(sd - earlierSd) < MAX_CHANGE * sd
                    && Math.abs(joint.mean().get(c) - joint.mean().get(size + c)) < MAX_CHANGE * sd;
        });
        return settles ? Optional.of(joint.select(Matrices.range(0, size))) : Optional.empty();
    }

    private static void advance(Transition transition, int steps, double[][] states, Rng random) {
        double[][] conditionals = new double[states.length][PATHS];
        for (int step = 0; step < steps; step++) {
            transition.condition(states, conditionals);
            transition.draw(conditionals, random, states);
        }
    }

    private static Gaussian moments(double[][] columns) {
        return Gaussian.of(columns, columns.length, Kernels.equalWeights(PATHS));
    }
}
