package dev.undercurrent.filters.internal.model.expression;

import dev.undercurrent.filters.internal.io.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Reads expressions from tokens, by recursive descent. From the loosest to the tightest, the operators are: or, and, not,
 * comparisons, sums, products, signs and powers.
 */
public final class Parser {
    public static final int MAX_DEPTH = 50;

    /** The most characters in a line. */
    public static final int MAX_LENGTH = 1000;

    /** The words that are operators, and so cannot be names. */
    public static final Set<String> WORDS = Set.of("and", "or", "not");

    private static final Map<String, BinaryOperator<Expression>> COMPARISONS = Map.of(
            "<", (a, b) -> a.apply(Operation.LESS, b),
            ">", (a, b) -> b.apply(Operation.LESS, a),
            "<=", (a, b) -> a.apply(Operation.AT_MOST, b),
            ">=", (a, b) -> b.apply(Operation.AT_MOST, a),
            "==", (a, b) -> a.apply(Operation.EQUAL, b),
            "!=", (a, b) -> a.apply(Operation.EQUAL, b).apply(Operation.NOT));

    private final Graph graph;
    private final List<Token> tokens;
    private final Function<Token, Expression> names;
    private final Set<String> laws;
    private int next;
    private int depth;

    /** {@code names} gives the meaning of a name, or throws a {@link Mistake}. The names of {@code laws} only serve messages. */
    public Parser(Graph graph, List<Token> tokens, Function<Token, Expression> names, Set<String> laws) {
        this.graph = graph;
        this.tokens = tokens;
        this.names = names;
        this.laws = laws;
    }

    private Token peek() {
        return tokens.get(next);
    }

    /** The next token. At the end, that is the empty one again and again. */
    public Token take() {
        Token token = peek();
        next = Math.min(next + 1, tokens.size() - 1);
        return token;
    }

    private boolean skips(String text) {
        return peek().text().equals(text) && !take().text().isEmpty();
    }

    /** Refuses anything that is left. */
    public void finish() {
        Token rest = peek();
        if (rest.text().equals(")")) {
            throw rest.mistake("closes a bracket that was never opened");
        }
        if (!rest.text().isEmpty()) {
            throw unexpected("an operator or the end");
        }
    }

    private Mistake unexpected(String wanted) {
        Token token = peek();
        boolean operand = token.isName() || token.isNumber() || token.text().equals("(");
        String hint = operand ? ": write * to multiply" : token.text().equals("=") ? ": write == to compare" : "";
        return token.mistake(token.inPlaceOf(wanted).getMessage() + hint);
    }

    public Expression expression() {
        return nested(() ->
                chain(() -> chain(this::negation, Map.of("and", Operation.AND)), Map.of("or", Operation.OR)));
    }

    private Expression nested(Supplier<Expression> inner) {
        if (++depth > MAX_DEPTH) {
            throw peek().mistake("is nested more than " + MAX_DEPTH + " deep: name some of its parts");
        }
        Expression node = inner.get();
        depth--;
        return node;
    }

    /** Operands with operators between them, taken from left to right. */
    private Expression chain(Supplier<Expression> operand, Map<String, Operation> operators) {
        Expression node = operand.get();
        for (Operation operation = operators.get(peek().text());
                operation != null;
                operation = operators.get(peek().text())) {
            take();
            node = node.apply(operation, operand.get());
        }
        return node;
    }

    private Expression negation() {
        return skips("not") ? nested(this::negation).apply(Operation.NOT) : comparison();
    }

    private Expression comparison() {
        Expression left = sum();
        BinaryOperator<Expression> comparison = COMPARISONS.get(peek().text());
        if (comparison == null) {
            return left;
        }
        take();
        Expression node = comparison.apply(left, sum());
        if (COMPARISONS.containsKey(peek().text())) {
            throw peek().mistake("compares three things at once: write a < b and b < c");
        }
        return node;
    }

    private Expression sum() {
        return chain(
                () -> chain(this::signed, Map.of("*", Operation.MULTIPLY, "/", Operation.DIVIDE)),
                Map.of("+", Operation.ADD, "-", Operation.SUBTRACT));
    }

    private Expression signed() {
        if (skips("-")) {
            return nested(this::signed).times(-1);
        }
        if (skips("+")) {
            return nested(this::signed);
        }
        Expression base = operand();
        return skips("^") || skips("**") ? base.apply(Operation.POWER, nested(this::signed)) : base;
    }

    private Expression operand() {
        Token token = take();
        if (token.isNumber()) {
            double value = Double.parseDouble(token.text());
            if (Double.isInfinite(value)) {
                throw token.mistake("has a number that is too large");
            }
            return graph.constant(value);
        }
        if (token.text().equals("(")) {
            Expression inner = expression();
            close(token);
            return inner;
        }
        if (!token.isName() || WORDS.contains(token.text())) {
            throw token.inPlaceOf("a number, a name or a bracket");
        }
        return peek().text().equals("(") ? call(token) : names.apply(token);
    }

    private Expression call(Token name) {
        Operation function = Operation.FUNCTIONS.get(name.text());
        if (function == null) {
            throw name.mistake("calls " + name.text() + ", which is no function. "
                    + (laws.contains(name.text())
                            ? "To draw from that law, give it a line of its own, as in noise ~ " + name.text()
                                    + "(...). To multiply, write *"
                            : Mistake.suggestion(name.text(), Operation.FUNCTIONS.keySet(), "functions")));
        }
        List<Expression> arguments = arguments();
        if ((function == Operation.MIN || function == Operation.MAX) && arguments.size() > 1) {
            return arguments.stream().reduce((a, b) -> a.apply(function, b)).orElseThrow();
        }
        if (arguments.size() != function.arity()) {
            throw name.mistake(
                    "gives " + name.text() + " " + count(arguments.size()) + ", but it takes " + function.arity());
        }
        return graph.apply(function, arguments);
    }

    /** As in "1 argument". */
    public static String count(int arguments) {
        return Words.count(arguments, "argument");
    }

    /** Expressions in brackets, with commas between them. */
    public List<Expression> arguments() {
        Token open = take();
        if (!open.text().equals("(")) {
            throw open.inPlaceOf("a bracket with the arguments");
        }
        List<Expression> arguments = new ArrayList<>();
        do {
            arguments.add(expression());
        } while (skips(","));
        close(open);
        return arguments;
    }

    private void close(Token open) {
        if (peek().text().isEmpty()) {
            throw open.mistake(
                    "opens a bracket that is never closed. In a list within [ ], put each equation in quotes, or YAML splits it at its commas");
        }
        if (!skips(")")) {
            throw unexpected("an operator or a closing bracket");
        }
    }
}
