package dev.undercurrent.filters.internal.model.expression;

import dev.undercurrent.filters.internal.math.Rng;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleBiFunction;

/** Makes the nodes of some expressions, so that what occurs twice is computed once, and what is constant only now. */
public final class Graph {
    private record Key(Source source, List<Expression> arguments) {}

    private final Map<Key, Expression> nodes = new HashMap<>();
    private int draws;

    public int size() {
        return nodes.size();
    }

    private Expression node(Source source, List<Expression> arguments) {
        List<Expression> own = List.copyOf(arguments);
        int id = nodes.size();
        return nodes.computeIfAbsent(new Key(source, own), key -> new Expression(this, id, source, own));
    }

    public Expression constant(double value) {
        return node(new Source.Constant(value), List.of());
    }

    public Expression variable(Role role, int index) {
        return node(new Source.Variable(role, index), List.of());
    }

    /** A standard normal variate that is independent of all others. */
    public Expression noise() {
        return variable(Role.NOISE, draws++);
    }

    /** A draw that is independent of all others, given the arguments. */
    public Expression draw(ToDoubleBiFunction<double[], Rng> sampler, List<Expression> arguments) {
        return node(new Source.Draw(sampler, draws++), arguments);
    }

    Expression apply(Operation operation, List<Expression> arguments) {
        Expression first = arguments.get(0);
        Expression last = arguments.get(arguments.size() - 1);
        if (arguments.stream().allMatch(argument -> argument.source() instanceof Source.Constant)) {
            return constant(operation.apply(
                    valueOf(first), valueOf(arguments.get(Math.min(1, arguments.size() - 1))), valueOf(last)));
        }
        // These shortcuts are exact. Any other could turn a count into a fraction, or a probability of 1 into more.
        Expression shortcut = switch (operation) {
            case ADD -> first.is(0) ? last : last.is(0) ? first : null;
            case SUBTRACT -> last.is(0) ? first : null;
            case MULTIPLY -> first.is(1) ? last : last.is(1) ? first : null;
            case DIVIDE -> last.is(1) || last.is(2) || last.is(4) ? first.times(1 / valueOf(last)) : null;
            case POWER -> last.is(2) ? first.squared() : null;
            case NOT_NEGATIVE -> first.is(Operation.EXP) || first.is(Operation.SQRT) ? first : null;
            default -> null;
        };
        return shortcut != null ? shortcut : node(operation, arguments);
    }

    private static double valueOf(Expression constant) {
        return ((Source.Constant) constant.source()).value();
    }

    /** An expression with some of its nodes replaced by others. */
    public Expression substitute(Expression expression, Map<Expression, Expression> replacements) {
        Map<Expression, Expression> made = new HashMap<>(replacements);
        for (Expression node : Expression.neededBy(List.of(expression))) {
            if (!made.containsKey(node)) {
                List<Expression> arguments = node.arguments().stream()
                        .map(argument -> Objects.requireNonNull(made.get(argument)))
                        .toList();
                made.put(node, node(node.source(), arguments));
            }
        }
        return Objects.requireNonNull(made.get(expression));
    }
}
