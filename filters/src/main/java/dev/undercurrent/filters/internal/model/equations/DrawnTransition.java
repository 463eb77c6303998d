package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Graph;
import dev.undercurrent.filters.internal.model.expression.Program;
import dev.undercurrent.filters.internal.model.expression.Role;
import dev.undercurrent.filters.internal.model.expression.Scope;
import dev.undercurrent.filters.internal.model.law.Distribution;
import dev.undercurrent.filters.internal.model.law.Law;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Any equations for the next state, which are run as they are written. Its conditionals are the last state itself.
 *
 * @param likeness transitions are equal if this is, which lets a grid keep its kernel from step to step
 */
record DrawnTransition(
        Program sampler, Optional<Densities> densities, int repeats, Scope scope, Inspector inspector, Object likeness)
        implements Transition {
    /**
     * The log-density of the next state.
     *
     * @param scales the shared arguments at whose value of 0 there is none
     */
    record Densities(Program logDensity, Program scales) {
        /** Empty unless each component is drawn by a line of its own, from a law that depends on no other draws than theirs. */
        static Optional<Densities> of(Section section) {
            List<Expression> results = section.results();
            Graph graph = results.get(0).graph();
            Map<Expression, Expression> given = new HashMap<>();
            IntStream.range(0, results.size()).forEach(c -> given.put(results.get(c), graph.variable(Role.NEXT, c)));
            List<Distribution> laws = results.stream()
                    .flatMap(result -> section.drawOf(result).flatMap(Line::distribution).stream())
                    .toList();
            if (laws.size() < results.size() || given.size() < results.size()) {
                return Optional.empty();
            }
            Expression sum = graph.constant(0);
            List<Expression> scales = new ArrayList<>();
            for (int c = 0; c < laws.size(); c++) {
                Law law = laws.get(c).law();
                List<Expression> arguments = laws.get(c).arguments().stream()
                        .map(argument -> graph.substitute(argument, given))
                        .toList();
                sum = sum.plus(law.logDensity(graph.variable(Role.NEXT, c), arguments));
                law.indexOf(Law.Kind.SCALE).stream()
                        .mapToObj(arguments::get)
                        .filter(scale -> !scale.perParticle())
                        .forEach(scales::add);
            }
            return sum.uses(Role.NOISE, Role.DRAW)
                    ? Optional.empty()
                    : Optional.of(new Densities(new Program(sum), new Program(scales)));
        }
    }

    DrawnTransition {
        densities = densities.filter(
                each -> Arrays.stream(each.scales.values(scope)).allMatch(scale -> scale > 0));
    }

    @Override
    public void draw(double[][] conditionals, Rng random, double[][] to) {
        drawPossible(conditionals, random, to);
    }

    @Override
    public BitSet drawPossible(double[][] conditionals, Rng random, double[][] to) {
        int size = to[0].length;
        BitSet lost = new BitSet();
        try (Scratch scratch = Scratch.open(size)) {
            double[][] spare = scratch.columns(to.length);
            double[][] from = conditionals;
            for (int index = 0; index < repeats; index++) {
                // The two sets of columns take turns, so that the last substep fills the right one.
                double[][] next = (repeats - index) % 2 == 1 ? to : spare;
                Scope own = scope.inSubstep(index, repeats);
                sampler.draw(own, from, random, next);
                BitSet failed = Rows.mend(next);
                lost.or(failed);
                inspector.report(failed.isEmpty() ? failed : lost, failed.nextSetBit(0), own, from);
                if (lost.cardinality() == size) {
                    Arrays.stream(to).forEach(column -> Arrays.fill(column, Double.NaN));
                    break;
                }
                from = next;
            }
        }
        return lost;
    }

    @Override
    public Density density() {
        return densities.isPresent() ? Density.UNBOUNDED : Density.NONE;
    }

    @Override
    public void logDensity(double[][] conditionals, double[][] states, double[] out) {
        densities.orElseThrow().logDensity.runBetween(scope, conditionals, states, out);
        Rows.floor(out, Law.LOG_OF_ZERO);
    }

    @Override
    public OptionalDouble logConstant() {
        return OptionalDouble.of(0);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DrawnTransition transition && likeness.equals(transition.likeness);
    }

    @Override
    public int hashCode() {
        return likeness.hashCode();
    }
}
