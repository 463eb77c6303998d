package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.model.Inputs;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Program;
import dev.undercurrent.filters.internal.model.expression.Role;
import dev.undercurrent.filters.internal.model.expression.Scope;
import dev.undercurrent.filters.internal.model.expression.Source;
import dev.undercurrent.filters.internal.model.law.Distribution;
import dev.undercurrent.filters.internal.model.law.Law;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A user's equations, compiled once for all values of their parameters. Immutable. */
public final class Equations {
    final List<String> components;
    final Dynamics initial;
    final Dynamics transition;
    final Measurements observation;

    private final List<Section> sections;
    private final Section simulatedInputs;
    private final Program inputSampler;
    private final int substeps;
    private final List<String> unread;

    /** An argument of a law that depends on the parameters alone, and so can be checked before any tick. */
    private record Check(Line line, int argument, boolean needsDensity) {
        Distribution distribution() {
            return line.distribution().orElseThrow();
        }

        Expression value() {
            return distribution().arguments().get(argument);
        }
    }

    private final List<Check> checks = new ArrayList<>();
    private final Program checked;

    Equations(
            List<String> components,
            Section initial,
            Section transition,
            Section observation,
            Section simulatedInputs,
            int substeps,
            List<String> unread) {
        this.components = components;
        this.initial = new Dynamics(initial, 1);
        this.transition = new Dynamics(transition, substeps);
        this.observation = new Measurements(observation, components.size());
        this.simulatedInputs = simulatedInputs;
        this.substeps = substeps;
        this.unread = unread;
        sections = List.of(initial, transition, observation);
        inputSampler = new Program(simulatedInputs.results());
        for (Section section : List.of(initial, transition, observation, simulatedInputs)) {
            for (Line line : section.lines()) {
                int arguments = line.distribution()
                        .map(drawn -> drawn.arguments().size())
                        .orElse(0);
                IntStream.range(0, arguments)
                        .mapToObj(k -> new Check(line, k, section.equals(observation)))
                        .filter(check -> EquationReader.isConstant(check.value()))
                        .forEach(checks::add);
            }
        }
        checked = new Program(checks.stream().map(Check::value).toList());
    }

    /**
     * The model with these values of the parameters.
     *
     * @throws ParameterException if they put a law out of its domain
     */
    public Model at(double[] parameters) {
        double[] values = checked.values(Scope.of(parameters));
        for (int k = 0; k < values.length; k++) {
            Check check = checks.get(k);
            check.distribution()
                    .objection(check.argument, values[k], check.needsDensity)
                    .ifPresent(objection -> {
                        throw new ParameterException(
                                check.line.text().key(), "makes no distribution with these parameters: " + objection);
                    });
        }
        return new EquationModel(this, parameters);
    }

    /** The arguments of laws that are nothing but one parameter, which must therefore keep to their bounds. */
    public List<Law.Argument> usesOf(int parameter) {
        return checks.stream()
                .filter(check -> check.value().source().equals(new Source.Variable(Role.PARAMETER, parameter)))
                .map(check -> check.distribution().law().arguments().get(check.argument))
                .toList();
    }

    /** Whether some line reads a parameter. */
    public boolean reads(String parameter) {
        return !unread.contains(parameter);
    }

    /** The names of the observed values, in the order that a tick must have them. */
    public List<String> observed() {
        return observation.names();
    }

    public boolean takesInputs() {
        return sections.stream().anyMatch(section -> section.uses(Role.INPUT));
    }

    /** Whether every step of one interval is like any other. */
    boolean sameAtEveryStep() {
        return sections.stream().skip(1).noneMatch(section -> section.uses(Role.INPUT, Role.STEP));
    }

    /** Whether the transition says what happens over a gap of any length. */
    boolean spansGaps() {
        return transition.section().uses(Role.DT);
    }

    Inputs inputs(double[] parameters) {
        int size = simulatedInputs.results().size();
        return new Inputs(size, (step, random) -> {
            double[][] drawn = new double[size][1];
            inputSampler.draw(Scope.of(parameters, new double[0], 1, step.number()), new double[0][], random, drawn);
            return Kernels.row(drawn, 0);
        });
    }

    /** What does less than a user might think. */
    List<String> cautions(boolean timed) {
        List<String> cautions = new ArrayList<>();
        unread.forEach(name -> cautions.add("no equation uses " + name + ", so it has no effect"));
        if (spansGaps() && !timed && substeps == 1) {
            cautions.add(
                    "dt is 1 at every tick, whatever its time, until interval gives the time that a step stands for");
        }
        if (substeps > 1 && !spansGaps()) {
            cautions.add("the transition does not use dt, so each of its " + substeps
                    + " substeps moves the state by a whole step");
        }
        boolean exact = initial.normal() && transition.linear() && observation.linear();
        for (int c = 0; c < components.size() && !exact; c++) {
            if (transition.section().results().get(c).source().equals(new Source.Variable(Role.STATE, c))
                    && initial.section().results().get(c).perParticle()) {
                cautions.add(
                        components.get(c)
                                + " never changes, so particles cannot renew it, and its error bar becomes far too narrow: make it a parameter, or give it a little noise");
            }
        }
        return cautions;
    }
}
