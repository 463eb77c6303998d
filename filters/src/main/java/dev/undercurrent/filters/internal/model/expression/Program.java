package dev.undercurrent.filters.internal.model.expression;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some expressions, made ready to compute for all particles at once. What the particles share is computed once, as numbers.
 * The rest is a list of loops over columns. Immutable.
 */
public final class Program {
    private static final double[][] NO_COLUMNS = {};

    /** An operation on the shared numbers at some places, which fills the next place. */
    private record Shared(Source source, int first, int second, int third) {}

    /** One loop. It reads and writes the columns of a run, which are numbered. */
    @FunctionalInterface
    private interface Loop {
        void run(double[] numbers, double[][] columns, Run run);
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Run(
            double[][] state, double[][] next, @Nullable Rng generator) {
        Rng random() {
            return Objects.requireNonNull(generator);
        }
    }

    private final List<Expression> results;
    private final List<Shared> shared = new ArrayList<>();
    private final List<Loop> loops = new ArrayList<>();

    /** The place of each shared node among the numbers, and of each other node among the columns. */
    private final Map<Expression, Integer> places = new HashMap<>();

    /** The first columns are the results'. Then come the variables', and those for work in progress, which are reused. */
    private int columnCount;

    private final List<Integer> working = new ArrayList<>();
    private final Deque<Integer> free = new ArrayDeque<>();

    public Program(List<Expression> results) {
        this.results = List.copyOf(results);
        columnCount = results.size();
        List<Expression> nodes = Expression.neededBy(results);
        Map<Expression, Expression> lastReader = new HashMap<>();
        nodes.forEach(node -> node.arguments().forEach(argument -> lastReader.put(argument, node)));
        for (Expression node : nodes) {
            if (node.perParticle()) {
                compile(node);
                node.arguments().stream()
                        .distinct()
                        .filter(argument -> argument.perParticle() && node.equals(lastReader.get(argument)))
                        .map(this::placeOf)
                        .filter(working::contains)
                        .forEach(free::push);
            } else {
                int[] arguments = Arrays.copyOf(
                        node.arguments().stream().mapToInt(this::placeOf).toArray(), 3);
                places.put(node, shared.size());
                shared.add(new Shared(node.source(), arguments[0], arguments[1], arguments[2]));
            }
        }
        IntStream.range(0, results.size()).forEach(this::deliver);
    }

    public Program(Expression result) {
        this(List.of(result));
    }

    private int placeOf(Expression node) {
        return Objects.requireNonNull(places.get(node));
    }

    private int workingColumn() {
        if (free.isEmpty()) {
            working.add(columnCount);
            return columnCount++;
        }
        return free.pop();
    }

    private void compile(Expression node) {
        if (node.source() instanceof Source.Variable variable && variable.role() != Role.NOISE) {
            int place = columnCount++;
            places.put(node, place);
            loops.add((numbers, columns, run) ->
                    columns[place] = (variable.role() == Role.STATE ? run.state : run.next)[variable.index()]);
            return;
        }
        int out = results.contains(node) ? results.indexOf(node) : workingColumn();
        places.put(node, out);
        List<Expression> arguments = node.arguments();
        if (arguments.isEmpty()) {
            loops.add((numbers, columns, run) -> run.random().normals(columns[out]));
            return;
        }
        boolean numberFirst = !arguments.get(0).perParticle();
        if (node.source() instanceof Operation operation
                && Columns.takesNumber(operation, numberFirst)
                && (numberFirst || !arguments.get(1).perParticle())) {
            int column = placeOf(arguments.get(numberFirst ? 1 : 0));
            int number = placeOf(arguments.get(numberFirst ? 0 : 1));
            loops.add((numbers, columns, run) ->
                    Columns.withNumber(operation, columns[column], numbers[number], numberFirst, columns[out]));
            return;
        }
        int[] from = arguments.stream()
                .mapToInt(argument -> argument.perParticle() ? placeOf(argument) : spread(argument, workingColumn()))
                .toArray();
        loops.add(
                node.source() instanceof Source.Draw draw
                        ? drawing(draw, from, out)
                        : applying((Operation) node.source(), from, out));
        IntStream.range(0, from.length)
                .filter(k -> !arguments.get(k).perParticle())
                .forEach(k -> free.push(from[k]));
    }

    /** Fills a column with a shared number, and returns the column. */
    private int spread(Expression node, int column) {
        int number = placeOf(node);
        loops.add((numbers, columns, run) -> Arrays.fill(columns[column], numbers[number]));
        return column;
    }

    private static Loop applying(Operation operation, int[] from, int out) {
        int second = from[Math.min(1, from.length - 1)];
        return (numbers, columns, run) -> Columns.apply(
                operation, columns[from[0]], columns[second], columns[from[from.length - 1]], columns[out]);
    }

    private static Loop drawing(Source.Draw draw, int[] from, int out) {
        return (numbers, columns, run) -> {
            double[] arguments = new double[from.length];
            for (int i = 0; i < columns[out].length; i++) {
                for (int k = 0; k < from.length; k++) {
                    arguments[k] = columns[from[k]][i];
                }
                columns[out][i] = draw.sampler().applyAsDouble(arguments, run.random());
            }
        };
    }

    /** Fills a result's column, unless a loop already does. */
    private void deliver(int result) {
        Expression node = results.get(result);
        int place = placeOf(node);
        if (!node.perParticle()) {
            spread(node, result);
        } else if (place != result) {
            loops.add((numbers, columns, run) -> Kernels.copy(columns[place], columns[result]));
        }
    }

    private double[] numbers(Scope scope) {
        double[] numbers = new double[shared.size()];
        for (int k = 0; k < numbers.length; k++) {
            Shared each = shared.get(k);
            if (each.source instanceof Operation operation) {
                numbers[k] = operation.apply(numbers[each.first], numbers[each.second], numbers[each.third]);
            } else {
                numbers[k] = each.source instanceof Source.Variable variable
                        ? scope.valueOf(variable)
                        : ((Source.Constant) each.source).value();
            }
        }
        return numbers;
    }

    /** The results, of which none may differ between particles. */
    public double[] values(Scope scope) {
        double[] numbers = numbers(scope);
        double[] values = new double[results.size()];
        Arrays.setAll(values, k -> numbers[placeOf(results.get(k))]);
        return values;
    }

    /** Sets a column of {@code out} for each result, of which none is random. */
    public void run(Scope scope, double[][] state, double[]... out) {
        run(scope, new Run(state, NO_COLUMNS, null), out);
    }

    /** The same for results that also depend on the next state. */
    public void runBetween(Scope scope, double[][] state, double[][] next, double[]... out) {
        run(scope, new Run(state, next, null), out);
    }

    /** The same for results that may be random. No column of {@code out} may be one of the state's. */
    public void draw(Scope scope, double[][] state, Rng random, double[]... out) {
        run(scope, new Run(state, NO_COLUMNS, random), out);
    }

    private void run(Scope scope, Run run, double[][] out) {
        double[] numbers = numbers(scope);
        double[][] columns = Arrays.copyOf(out, columnCount);
        try (Scratch scratch = Scratch.open(out[0].length)) {
            for (int k = 0; k < working.size(); k++) {
                columns[working.get(k)] = scratch.column();
            }
            for (int k = 0; k < loops.size(); k++) {
                loops.get(k).run(numbers, columns, run);
            }
        }
    }
}
