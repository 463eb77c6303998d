package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Support;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Operation;
import dev.undercurrent.filters.internal.model.expression.Program;
import dev.undercurrent.filters.internal.model.expression.Role;
import dev.undercurrent.filters.internal.model.expression.Scope;
import dev.undercurrent.filters.internal.model.law.Distribution;
import dev.undercurrent.filters.internal.model.law.Law;
import dev.undercurrent.filters.internal.model.law.Outcomes;
import dev.undercurrent.filters.internal.model.law.Scores;
import dev.undercurrent.filters.internal.model.linear.LinearEmission;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** The section that gives the observed values, compiled. They are independent given the state, so any may be missing. */
final class Measurements {
    private static final double TURN = 2 * Math.PI;

    private final Section section;
    private final int components;
    private final List<Value> values;
    private final Program sampler;
    private final List<Support> supports;

    /** Present if each value is normal about a linear function of the state, with an sd that does not depend on it. */
    private final Optional<LinearForm> linear;

    private final Program sds;

    /** One observed value. */
    private final class Value {
        final Line line;
        final Distribution distribution;

        /** Whether it is centred on an {@code atan2}, so that values a whole turn apart are the same. */
        final boolean angle;

        final Program logDensity;
        final Optional<Program> score;
        final Program arguments;
        final Program moments;

        /** The lines that it rests on. */
        final List<Line> suspects;

        Value(Line line) {
            this.line = line;
            Distribution written = line.distribution().orElseThrow();
            Law law = written.law();
            Expression observed = line.value().graph().variable(Role.OBSERVED, 0);
            List<Expression> given = new ArrayList<>(written.arguments());
            int location = law.indexOf(Law.Kind.LOCATION).orElse(-1);
            angle = location >= 0 && given.get(location).is(Operation.ATAN2);
            if (angle) {
                Expression direction = given.get(location);
                Expression turns = observed.minus(direction).times(1 / TURN).apply(Operation.ROUND);
                given.set(location, direction.plus(turns.times(TURN)));
            }
            distribution = new Distribution(law, given);
            logDensity = new Program(law.logDensity(observed, given));
            score = law.normalScore(observed, given).map(Program::new);
            arguments = new Program(given);
            moments = new Program(List.of(law.mean(written.arguments()), law.variance(written.arguments())));
            List<Expression> needed = Expression.neededBy(List.of(line.value()));
            suspects = section.lines().stream()
                    .filter(other -> needed.contains(other.value()))
                    .toList();
        }

        Support support() {
            Outcomes outcomes = distribution.law().outcomes();
            return new Support(
                    outcomes::contains,
                    outcomes.discrete(),
                    "is not " + outcomes.words() + ", as " + line.name() + " ~ "
                            + distribution.law().name() + " needs");
        }
    }

    Measurements(Section section, int components) {
        this.section = section;
        this.components = components;
        values = section.results().stream()
                .map(result -> new Value(section.drawOf(result).orElseThrow()))
                .toList();
        sampler = new Program(section.results());
        supports = values.stream().map(Value::support).toList();
        boolean normal = values.stream()
                .allMatch(value -> value.distribution.isNormal()
                        && !value.angle
                        && !value.distribution.arguments().get(1).perParticle());
        linear = normal ? LinearForm.of(argument(0), components) : Optional.empty();
        sds = new Program(normal ? argument(1) : List.of());
    }

    private List<Expression> argument(int index) {
        return values.stream()
                .map(value -> value.distribution.arguments().get(index))
                .toList();
    }

    List<String> names() {
        return values.stream().map(value -> value.line.name()).toList();
    }

    List<Support> supports() {
        return supports;
    }

    boolean linear() {
        return linear.isPresent();
    }

    /** The emission of every step, if it is linear and always the same. */
    Optional<LinearEmission> steady(double[] parameters) {
        return linear.filter(any -> !section.uses(Role.INPUT, Role.STEP, Role.DT))
                .map(form -> linearEmission(form, Scope.of(parameters), new Step()));
    }

    Emission emission(Scope scope, Step step) {
        return linear.isPresent()
                ? linearEmission(linear.get(), scope, step)
                : new General(scope, new Inspector(section, step));
    }

    private LinearEmission linearEmission(LinearForm form, Scope scope, Step step) {
        double[] given = sds.values(scope);
        double[] usable = Arrays.stream(given)
                .map(sd -> Range.POSITIVE.test().test(sd) ? sd : 1)
                .toArray();
        LinearMap map = form.at(scope, Covariance.ofSds(usable));
        for (int c = 0; c < given.length; c++) {
            if (!Range.POSITIVE.test().test(given[c])
                    || !Double.isFinite(map.offset().get(c))) {
                map.offset().set(c, Double.NaN);
                new Inspector(section, step).reportAll(scope, components, values.get(c).suspects);
            }
        }
        return new LinearEmission(map);
    }

    private final class General implements Emission {
        private final Scope scope;
        private final Inspector inspector;

        General(Scope scope, Inspector inspector) {
            this.scope = scope;
            this.inspector = inspector;
        }

        @Override
        public void logLikelihood(double[][] states, double[] y, double[] out) {
            try (Scratch scratch = Scratch.open(out.length)) {
                double[] further = scratch.column();
                boolean first = true;
                for (int c = 0; c < y.length; c++) {
                    if (!Double.isNaN(y[c])) {
                        logDensity(values.get(c), states, y[c], first ? out : further);
                        if (!first) {
                            Kernels.addScaled(further, 1, out);
                        }
                        first = false;
                    }
                }
            }
        }

        private void logDensity(Value value, double[][] states, double y, double[] out) {
            value.logDensity.run(scope.observing(y), states, out);
            BitSet undefined = Rows.floor(out, Law.LOG_OF_ZERO);
            inspector.report(undefined, undefined.nextSetBit(0), scope, states, value.suspects);
        }

        @Override
        public void normalScores(double[][] states, int component, double y, double[] out) {
            Value value = values.get(component);
            if (value.score.isPresent()) {
                value.score.get().run(scope.observing(y), states, out);
            } else {
                try (Scratch scratch = Scratch.open(out.length)) {
                    double[][] arguments =
                            scratch.columns(value.distribution.arguments().size());
                    value.arguments.run(scope.observing(y), states, arguments);
                    Scores.fill(value.distribution, y, arguments, out);
                }
            }
            Rows.mend(out);
        }

        @Override
        public void draw(double[][] states, Rng random, double[][] out) {
            sampler.draw(scope, states, random, out);
            inspector.report(Rows.mend(out), scope, states);
        }

        @Override
        public boolean moments(double[][] states, int component, double[] means, double[] variances) {
            values.get(component).moments.run(scope, states, means, variances);
            // A negative variance comes from arguments outside the law's domain.
            Arrays.setAll(variances, i -> variances[i] >= 0 ? variances[i] : Double.NaN);
            Rows.mend(means, variances);
            if (values.get(component).angle) {
                Arrays.setAll(means, i -> means[i] + turnsTowards(component, means[i], means[0]));
            }
            return true;
        }

        @Override
        public double turnsTowards(int component, double value, double other) {
            return values.get(component).angle ? TURN * Math.rint((other - value) / TURN) : 0;
        }
    }
}
