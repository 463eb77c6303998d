package dev.undercurrent.filters.internal.model.expression;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** An expression: a source, and the expressions that it takes. Its {@link Graph} makes equal expressions one object. */
public final class Expression {
    private final Graph graph;
    private final int id;
    private final Source source;
    private final List<Expression> arguments;
    private final Set<Role> roles = EnumSet.noneOf(Role.class);
    private final boolean perParticle;

    Expression(Graph graph, int id, Source source, List<Expression> arguments) {
        this.graph = graph;
        this.id = id;
        this.source = source;
        this.arguments = arguments;
        arguments.forEach(argument -> roles.addAll(argument.roles));
        if (source instanceof Source.Variable variable) {
            roles.add(variable.role());
        } else if (source instanceof Source.Draw) {
            roles.add(Role.DRAW);
        }
        perParticle = roles.stream().anyMatch(Role::perParticle);
    }

    /** The nodes that some results need, each after its arguments. It does not recurse, as a chain of nodes can be long. */
    public static List<Expression> neededBy(Collection<Expression> results) {
        Set<Expression> needed = new TreeSet<>(Comparator.comparingInt(node -> node.id));
        Deque<Expression> open = new ArrayDeque<>(results);
        while (!open.isEmpty()) {
            Expression node = open.pop();
            if (needed.add(node)) {
                open.addAll(node.arguments);
            }
        }
        return List.copyOf(needed);
    }

    public Graph graph() {
        return graph;
    }

    public Source source() {
        return source;
    }

    public List<Expression> arguments() {
        return arguments;
    }

    /** Whether it depends on a variable of any of these roles. */
    public boolean uses(Role... any) {
        return Arrays.stream(any).anyMatch(roles::contains);
    }

    /** Whether it can differ between particles. */
    public boolean perParticle() {
        return perParticle;
    }

    public boolean is(Operation operation) {
        return source.equals(operation);
    }

    boolean is(double number) {
        return source instanceof Source.Constant constant && constant.value() == number;
    }

    /** An operation whose first argument this is. */
    public Expression apply(Operation operation, Expression... others) {
        return graph.apply(
                operation, Stream.concat(Stream.of(this), Stream.of(others)).toList());
    }

    public Expression number(double value) {
        return graph.constant(value);
    }

    public Expression plus(Expression other) {
        return apply(Operation.ADD, other);
    }

    public Expression plus(double value) {
        return plus(number(value));
    }

    public Expression minus(Expression other) {
        return apply(Operation.SUBTRACT, other);
    }

    public Expression times(Expression other) {
        return apply(Operation.MULTIPLY, other);
    }

    public Expression times(double value) {
        return times(number(value));
    }

    public Expression over(Expression other) {
        return apply(Operation.DIVIDE, other);
    }

    public Expression squared() {
        return times(this);
    }

    /** The logarithm, which costs nothing for a scale or a rate that was written with {@code exp}. */
    public Expression log() {
        if (is(Operation.EXP)) {
            return arguments.get(0);
        }
        if (is(Operation.SQRT)) {
            return arguments.get(0).log().times(0.5);
        }
        boolean hasPositiveFactor = arguments.stream().anyMatch(factor -> factor.is(Operation.EXP));
        if (hasPositiveFactor && is(Operation.MULTIPLY)) {
            return arguments.get(0).log().plus(arguments.get(1).log());
        }
        return apply(Operation.LOG);
    }
}
