package dev.undercurrent.filters.internal.model.expression;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An expression as a weighted sum of the variables of one role, and a rest that is free of them. All particles share the
 * weights. This is how linear dynamics and additive noise are recognised.
 */
public record Affine(Map<Expression, Expression> weights, Expression rest) {
    /** Empty if the expression has no such form. */
    public static Optional<Affine> of(Expression expression, Role role) {
        Map<Expression, Affine> forms = new HashMap<>();
        for (Expression node : Expression.neededBy(List.of(expression))) {
            if (!node.uses(role)) {
                forms.put(node, new Affine(Map.of(), node));
            } else if (node.source() instanceof Source.Variable) {
                forms.put(node, new Affine(Map.of(node, node.number(1)), node.number(0)));
            } else {
                Affine form = combine(
                        node,
                        node.arguments().stream()
                                .map(argument -> Objects.requireNonNull(forms.get(argument)))
                                .toList());
                if (form == null) {
                    return Optional.empty();
                }
                forms.put(node, form);
            }
        }
        return Optional.ofNullable(forms.get(expression));
    }

    /** Empty unless every one of the expressions has such a form. */
    public static Optional<List<Affine>> ofAll(List<Expression> expressions, Role role) {
        List<Affine> forms = expressions.stream()
                .flatMap(expression -> of(expression, role).stream())
                .toList();
        return forms.size() == expressions.size() ? Optional.of(forms) : Optional.empty();
    }

    private static @Nullable Affine combine(Expression node, List<Affine> parts) {
        Expression first = node.arguments().get(0);
        Expression last = node.arguments().get(parts.size() - 1);
        if (node.is(Operation.ADD) || node.is(Operation.SUBTRACT)) {
            return parts.get(0).with(parts.get(1), node.is(Operation.ADD) ? Expression::plus : Expression::minus);
        }
        if (node.is(Operation.MULTIPLY) && !first.perParticle()) {
            return parts.get(1).each(first::times);
        }
        if ((node.is(Operation.MULTIPLY) || node.is(Operation.DIVIDE)) && !last.perParticle()) {
            return parts.get(0).each(term -> term.apply((Operation) node.source(), last));
        }
        if (node.is(Operation.IF) && !first.perParticle()) {
            return parts.get(1).with(parts.get(2), (a, b) -> first.apply(Operation.IF, a, b));
        }
        return null;
    }

    public Expression weightOf(Expression variable) {
        return weights.getOrDefault(variable, rest.number(0));
    }

    private Affine each(UnaryOperator<Expression> change) {
        return with(this, (term, same) -> change.apply(term));
    }

    private Affine with(Affine other, BinaryOperator<Expression> combination) {
        Map<Expression, Expression> combined = new LinkedHashMap<>();
        Stream.concat(weights.keySet().stream(), other.weights.keySet().stream())
                .forEach(variable ->
                        combined.put(variable, combination.apply(weightOf(variable), other.weightOf(variable))));
        return new Affine(combined, combination.apply(rest, other.rest));
    }
}
