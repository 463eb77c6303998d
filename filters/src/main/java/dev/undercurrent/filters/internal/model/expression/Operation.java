package dev.undercurrent.filters.internal.model.expression;

import dev.undercurrent.filters.internal.math.Elementary;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * The operators and functions. Each gives the same bits on every JVM, and NaN outside its domain. NaN passes through all of
 * them, comparisons too, except from the branch that {@link #IF} does not take.
 */
public enum Operation implements Source {
    ADD(null, (a, b) -> a + b),
    SUBTRACT(null, (a, b) -> a - b),
    MULTIPLY(null, (a, b) -> a * b),
    DIVIDE(null, (a, b) -> a / b),
    LESS(null, (a, b) -> truth(a < b, a, b)),
    AT_MOST(null, (a, b) -> truth(a <= b, a, b)),
    EQUAL(null, (a, b) -> truth(a == b, a, b)),
    AND(null, (a, b) -> truth(a != 0 && b != 0, a, b)),
    OR(null, (a, b) -> truth(a != 0 || b != 0, a, b)),
    NOT(null, a -> truth(a == 0, a, a)),
    /** Its argument, or NaN if that is negative. */
    NOT_NEGATIVE(null, a -> a >= 0 ? a : Double.NaN),
    IF("if", 3, (condition, a, b) -> Double.isNaN(condition) ? condition : condition != 0 ? a : b),
    POWER("pow", (a, b) -> Double.isNaN(a) ? a : StrictMath.pow(a, b)),
    MIN("min", (a, b) -> Math.min(a, b)),
    MAX("max", (a, b) -> Math.max(a, b)),
    MOD("mod", (a, b) -> a - b * Math.floor(a / b)),
    ABS("abs", a -> Math.abs(a)),
    SIGN("sign", a -> Math.signum(a)),
    FLOOR("floor", Math::floor),
    CEIL("ceil", Math::ceil),
    ROUND("round", Math::rint),
    SQRT("sqrt", Math::sqrt),
    EXP("exp", StrictMath::exp),
    EXPM1("expm1", StrictMath::expm1),
    LOG("log", Columns::log),
    LOG1P("log1p", a -> FastMath.log1p(a)),
    LOG10("log10", StrictMath::log10),
    LOGISTIC("logistic", a -> 1 / (1 + Elementary.exp(-a))),
    LOGIT("logit", a -> Columns.log(a / (1 - a))),
    LOG_GAMMA("logGamma", a -> a == 0 ? Double.POSITIVE_INFINITY : Gamma.logGamma(a)),
    SIN("sin", StrictMath::sin),
    COS("cos", StrictMath::cos),
    TAN("tan", StrictMath::tan),
    ASIN("asin", StrictMath::asin),
    ACOS("acos", StrictMath::acos),
    ATAN("atan", StrictMath::atan),
    ATAN2("atan2", StrictMath::atan2),
    HYPOT("hypot", (a, b) -> Math.sqrt(a * a + b * b)),
    SINH("sinh", StrictMath::sinh),
    COSH("cosh", StrictMath::cosh),
    TANH("tanh", StrictMath::tanh);

    /** The operations that are written as calls, by name. */
    public static final Map<String, Operation> FUNCTIONS = Arrays.stream(values())
            .filter(operation -> operation.functionName != null)
            .collect(Collectors.toUnmodifiableMap(
                    operation -> Objects.requireNonNull(operation.functionName), operation -> operation));

    @FunctionalInterface
    private interface Formula {
        double of(double a, double b, double c);
    }

    private final @Nullable String functionName;
    private final int arity;

    @SuppressWarnings("ImmutableEnumChecker") // Every formula is a pure function.
    private final Formula formula;

    Operation(@Nullable String functionName, DoubleUnaryOperator formula) {
        this(functionName, 1, (a, b, c) -> formula.applyAsDouble(a));
    }

    Operation(@Nullable String functionName, DoubleBinaryOperator formula) {
        this(functionName, 2, (a, b, c) -> formula.applyAsDouble(a, b));
    }

    Operation(@Nullable String functionName, int arity, Formula formula) {
        this.functionName = functionName;
        this.arity = arity;
        this.formula = formula;
    }

    private static double truth(boolean holds, double a, double b) {
        return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
    }

    public int arity() {
        return arity;
    }

    /** The result for one particle. Arguments beyond its arity are ignored. */
    double apply(double a, double b, double c) {
        return formula.of(a, b, c);
    }
}
