package dev.undercurrent.filters.internal.model.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compiled expressions against plain arithmetic on one particle at a time. */
class ProgramTest {
    private static final int PARTICLES = 37;
    private static final List<String> NAMES = List.of("x", "y", "a", "b");

    /** An expression's text, and its value for x, y, a and b, of which the last two are parameters. */
    private record Example(String text, ToDoubleFunction<double[]> value) {}

    private static final Map<String, DoubleUnaryOperator> UNARY = new TreeMap<>(Map.ofEntries(
            Map.entry("-", a -> -a),
            Map.entry("abs", a -> Math.abs(a)),
            Map.entry("sign", a -> Math.signum(a)),
            Map.entry("floor", Math::floor),
            Map.entry("ceil", Math::ceil),
            Map.entry("round", Math::rint),
            Map.entry("sqrt", Math::sqrt),
            Map.entry("exp", Math::exp),
            Map.entry("expm1", Math::expm1),
            Map.entry("log", Math::log),
            Map.entry("log1p", Math::log1p),
            Map.entry("log10", Math::log10),
            Map.entry("logistic", a -> 1 / (1 + Math.exp(-a))),
            Map.entry("logit", a -> Math.log(a / (1 - a))),
            Map.entry("sin", Math::sin),
            Map.entry("cos", Math::cos),
            Map.entry("tan", Math::tan),
            Map.entry("asin", Math::asin),
            Map.entry("acos", Math::acos),
            Map.entry("atan", Math::atan),
            Map.entry("sinh", Math::sinh),
            Map.entry("cosh", Math::cosh),
            Map.entry("tanh", Math::tanh),
            Map.entry("not ", a -> a == 0 ? 1 : 0)));

    private static final Map<String, DoubleBinaryOperator> BINARY = new TreeMap<>(Map.ofEntries(
            Map.entry("%s + %s", (a, b) -> a + b),
            Map.entry("%s - %s", (a, b) -> a - b),
            Map.entry("%s * %s", (a, b) -> a * b),
            Map.entry("%s / %s", (a, b) -> a / b),
            Map.entry("%s ^ %s", Math::pow),
            Map.entry("min(%s, %s)", (a, b) -> Math.min(a, b)),
            Map.entry("max(%s, %s)", (a, b) -> Math.max(a, b)),
            Map.entry("atan2(%s, %s)", Math::atan2),
            Map.entry("hypot(%s, %s)", Math::hypot),
            Map.entry("mod(%s, %s)", (a, b) -> a - b * Math.floor(a / b)),
            Map.entry("%s < %s", (a, b) -> a < b ? 1 : 0),
            Map.entry("%s >= %s", (a, b) -> a >= b ? 1 : 0),
            Map.entry("%s > %s", (a, b) -> a > b ? 1 : 0),
            Map.entry("%s <= %s", (a, b) -> a <= b ? 1 : 0),
            Map.entry("%s == %s", (a, b) -> a == b ? 1 : 0),
            Map.entry("%s != %s", (a, b) -> a != b ? 1 : 0),
            Map.entry("%s and %s", (a, b) -> a != 0 && b != 0 ? 1 : 0),
            Map.entry("%s or %s", (a, b) -> a != 0 || b != 0 ? 1 : 0)));

    private static Expression parse(String text, Graph graph) {
        Parser parser = new Parser(
                graph,
                Token.split(text, 0, text.length()),
                name -> {
                    int index = NAMES.indexOf(name.text());
                    if (index < 0) {
                        throw name.mistake("is unknown");
                    }
                    return graph.variable(index < 2 ? Role.STATE : Role.PARAMETER, index % 2);
                },
                Set.of());
        Expression expression = parser.expression();
        parser.finish();
        return expression;
    }

    private static <T> Map.Entry<String, T> pick(Map<String, T> options, Random random) {
        return List.copyOf(options.entrySet()).get(random.nextInt(options.size()));
    }

    /** Values that are huge or tiny count as undefined here, as a last digit's difference would grow without bound from them. */
    private static double tame(double value, double... arguments) {
        return Arrays.stream(arguments).anyMatch(Double::isNaN)
                        || Math.abs(value) > 100
                        || (value != 0 && Math.abs(value) < 1e-4)
                ? Double.NaN
                : value;
    }

    private static Example example(Random random, int depth) {
        if (depth == 0 || random.nextInt(8) == 0) {
            int index = random.nextInt(6);
            double number = random.nextInt(9) / 2.0;
            return index < 4
                    ? new Example(NAMES.get(index), point -> point[index])
                    : new Example(String.valueOf(number), point -> number);
        }
        Example first = example(random, depth - 1);
        Example second = example(random, depth - 1);
        int kind = random.nextInt(10);
        if (kind < 3) {
            Map.Entry<String, DoubleUnaryOperator> function = pick(UNARY, random);
            return new Example("(" + function.getKey() + "(" + first.text + "))", point -> {
                double a = first.value.applyAsDouble(point);
                return tame(function.getValue().applyAsDouble(a), a);
            });
        }
        if (kind == 3) {
            return new Example(
                    "if(x < y, " + first.text + ", " + second.text + ")",
                    point -> (point[0] < point[1] ? first : second).value.applyAsDouble(point));
        }
        Map.Entry<String, DoubleBinaryOperator> operator = pick(BINARY, random);
        return new Example("(" + operator.getKey().formatted(first.text, second.text) + ")", point -> {
            double a = first.value.applyAsDouble(point);
            double b = second.value.applyAsDouble(point);
            // Whether two roundings of one irrational number are equal is a matter of their last digit.
            boolean tie = Math.abs(a - b) < 1e-9 && a != Math.rint(2 * a) / 2 && !first.text.equals(second.text);
            return tie ? Double.NaN : tame(operator.getValue().applyAsDouble(a, b), a, b);
        });
    }

    @Test
    void randomExpressionsAgreeWithPlainArithmetic() {
        Random random = new Random(1);
        int compared = 0;
        for (int trial = 0; trial < 1500; trial++) {
            List<Example> examples =
                    Stream.generate(() -> example(random, 4)).limit(3).toList();
            Graph graph = new Graph();
            double[][] state = {
                random.doubles(PARTICLES, -2, 2).toArray(),
                random.doubles(PARTICLES, 0, 1).toArray()
            };
            double[] parameters = random.doubles(2, 0, 3).toArray();
            double[][] out = new double[examples.size()][PARTICLES];
            new Program(examples.stream()
                            .map(example -> parse(example.text, graph))
                            .toList())
                    .run(Scope.of(parameters), state, out);
            for (int k = 0; k < out.length; k++) {
                for (int i = 0; i < PARTICLES; i++) {
                    double plain = examples.get(k)
                            .value
                            .applyAsDouble(new double[] {state[0][i], state[1][i], parameters[0], parameters[1]});
                    if (!Double.isNaN(plain)) {
                        assertThat(out[k][i]).as(examples.get(k).text).isCloseTo(plain, within(1e-6));
                        compared++;
                    }
                }
            }
        }
        assertThat(compared).isGreaterThan(50_000);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-2^2; -4",
                "2^3^2; 512",
                "2**-1; 0.5",
                "8 / 4 / 2; 1",
                "1 - 2 - 3; -4",
                "1 + 2 * 3 < 8; 1",
                "not 1 > 2 and 0 or 1; 1",
                "max(1, 5, 3); 5",
                "mod(-1, 24); 23",
                "if(0, log(-1), 2); 2",
                "log(-1) > 0; NaN",
                "exp(logGamma(5)) > 23.999; 1",
                "1e2 # a comment; 100"
            })
    void operatorsBindAsInMathematics(String text, double value) {
        assertThat(new Program(parse(text, new Graph())).values(Scope.of())).containsExactly(value);
    }

    @Test
    void damagedTextIsEitherReadOrRefusedAtAPlaceWithinIt() {
        Random random = new Random(2);
        String pieces = "()()^*-+,.e19 '~=<!#xif\u0000é\uD83D";
        int refused = 0;
        for (int trial = 0; trial < 9000; trial++) {
            StringBuilder text = new StringBuilder(example(random, 3).text);
            for (int change = random.nextInt(4); change >= 0 && !text.isEmpty(); change--) {
                int at = random.nextInt(text.length());
                text.replace(
                        at,
                        at + random.nextInt(2),
                        String.valueOf(pieces.charAt(random.nextInt(pieces.length())))
                                .repeat(random.nextInt(20) == 0 ? 300 : random.nextInt(2)));
            }
            try {
                new Program(parse(text.toString(), new Graph())).run(Scope.of(1, 2), new double[2][3], new double[3]);
            } catch (Mistake mistake) {
                assertThat(mistake.position()).isBetween(0, text.length());
                refused++;
            }
        }
        assertThat(refused).isBetween(3000, 8500);
    }
}
