package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Fault;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Program;
import dev.undercurrent.filters.internal.model.expression.Scope;
import dev.undercurrent.filters.internal.model.law.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tells a step that particles have left the domain of an equation, and works out which one if it is ever asked. */
final class Inspector {
    /** A particle's draws are made again this many times, as it may have failed by chance. */
    private static final int TRIALS = 256;

    private final Section section;
    private final Step step;

    Inspector(Section section, Step step) {
        this.section = section;
        this.step = step;
    }

    /** Reports some rows of the states, if there are any. */
    void report(BitSet rows, Scope scope, double[][] states) {
        report(rows, rows.nextSetBit(0), scope, states);
    }

    /** The same, where {@code example} is one of them that fails in this scope. */
    void report(BitSet rows, int example, Scope scope, double[][] states) {
        report(rows, example, scope, states, section.lines());
    }

    /** The same, where only some of the section's lines can be at fault. */
    void report(BitSet rows, int example, Scope scope, double[][] states, List<Line> suspects) {
        if (!rows.isEmpty()) {
            double[] state = Kernels.row(states, example);
            step.note(new Fault((double) rows.cardinality() / states[0].length, () -> explain(scope, state, suspects)));
        }
    }

    /** Reports a failure that does not depend on the state. */
    void reportAll(Scope scope, int components, List<Line> suspects) {
        step.note(new Fault(1, () -> explain(scope, new double[components], suspects)));
    }

    private String explain(Scope scope, double[] state, List<Line> suspects) {
        double[][] states = new double[state.length][TRIALS];
        IntStream.range(0, state.length).forEach(c -> Arrays.fill(states[c], state[c]));
        return suspects.stream()
                .flatMap(line -> objection(line, scope, states)
                        .map(why -> "model." + line.text().key() + ", "
                                + Words.quote(line.text().words()) + ": " + why)
                        .stream())
                .findFirst()
                .orElse("model." + section.key());
    }

    private Optional<String> objection(Line line, Scope scope, double[][] states) {
        List<Expression> parts =
                new ArrayList<>(line.distribution().map(Distribution::arguments).orElse(List.of()));
        int arguments = parts.size();
        parts.add(line.value());
        double[][] values = new double[parts.size()][TRIALS];
        new Program(parts).draw(scope, states, new Rng(0), values);
        boolean needsDensity = section.key().equals(EquationReader.OBSERVATION);
        return IntStream.range(0, TRIALS)
                .mapToObj(trial -> Kernels.row(values, trial))
                .flatMap(row -> line
                        .distribution()
                        .flatMap(drawn -> drawn.objection(Arrays.copyOf(row, arguments), needsDensity))
                        .or(() -> Math.abs(row[arguments]) <= Rows.LARGEST
                                ? Optional.empty()
                                : Optional.of("it gives " + Words.number(row[arguments])))
                        .stream())
                .findFirst();
    }
}
