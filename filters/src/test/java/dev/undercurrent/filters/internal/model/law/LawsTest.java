package dev.undercurrent.filters.internal.model.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Graph;
import dev.undercurrent.filters.internal.model.expression.Parser;
import dev.undercurrent.filters.internal.model.expression.Program;
import dev.undercurrent.filters.internal.model.expression.Role;
import dev.undercurrent.filters.internal.model.expression.Scope;
import dev.undercurrent.filters.internal.model.expression.Token;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each law against Apache Commons Statistics, which shares no code with it. */
class LawsTest {
    private static final int DRAWS = 20_000;

    /** A law with its arguments, and the other library's log-density, distribution function and moments for them. */
    private record Case(
            String written,
            DoubleUnaryOperator logDensity,
            DoubleUnaryOperator cdf,
            DoubleUnaryOperator survival,
            DoubleUnaryOperator quantile,
            double mean,
            double variance) {
        static Case of(String written, ContinuousDistribution other) {
            return new Case(
                    written,
                    other::logDensity,
                    other::cumulativeProbability,
                    other::survivalProbability,
                    other::inverseCumulativeProbability,
                    other.getMean(),
                    other.getVariance());
        }

        static Case of(String written, DiscreteDistribution other) {
            return new Case(
                    written,
                    x -> other.logProbability((int) x),
                    x -> other.cumulativeProbability((int) x),
                    x -> other.survivalProbability((int) x),
                    other::inverseCumulativeProbability,
                    other.getMean(),
                    other.getVariance());
        }

        static Case student(double degrees) {
            TDistribution t = TDistribution.of(degrees);
            return new Case(
                    "student(" + degrees + ", 1, 2)",
                    x -> t.logDensity((x - 1) / 2) - Math.log(2),
                    x -> t.cumulativeProbability((x - 1) / 2),
                    x -> t.survivalProbability((x - 1) / 2),
                    p -> 1 + 2 * t.inverseCumulativeProbability(p),
                    1,
                    4 * t.getVariance());
        }

        Distribution ours() {
            return parse(written, new Graph());
        }

        @Override
        public String toString() {
            return written;
        }
    }

    private static Distribution parse(String written, Graph graph) {
        return Distribution.parse(new Parser(
                graph, Token.split(written, 0, written.length()), name -> graph.variable(Role.STATE, 0), Set.of()));
    }

    static List<Case> cases() {
        return List.of(
                Case.of("normal(-3, 0.5)", NormalDistribution.of(-3, 0.5)),
                Case.student(1),
                Case.student(4.5),
                Case.student(300),
                Case.of("lognormal(1, 0.7)", LogNormalDistribution.of(1, 0.7)),
                Case.of("gamma(0.3, 2)", GammaDistribution.of(0.3, 0.5)),
                Case.of("gamma(7, 0.25)", GammaDistribution.of(7, 4)),
                Case.of("gamma(1e6, 10)", GammaDistribution.of(1e6, 0.1)),
                Case.of("beta(0.5, 3)", BetaDistribution.of(0.5, 3)),
                Case.of("beta(400, 90)", BetaDistribution.of(400, 90)),
                Case.of("uniform(-1, 4)", UniformContinuousDistribution.of(-1, 4)),
                Case.of("bernoulli(0.3)", BinomialDistribution.of(1, 0.3)),
                Case.of("binomial(12, 0.8)", BinomialDistribution.of(12, 0.8)),
                Case.of("binomial(90, 0.4)", BinomialDistribution.of(90, 0.4)),
                Case.of("binomial(1e7, 0.03)", BinomialDistribution.of(10_000_000, 0.03)),
                Case.of("poisson(0.2)", PoissonDistribution.of(0.2)),
                Case.of("poisson(31.5)", PoissonDistribution.of(31.5)),
                Case.of("poisson(2e6)", PoissonDistribution.of(2e6)),
                Case.of("negativeBinomial(6, 2)", PascalDistribution.of(2, 0.25)),
                Case.of("negativeBinomial(980, 20)", PascalDistribution.of(20, 0.02)));
    }

    private static double value(Expression expression) {
        return new Program(expression).values(Scope.of())[0];
    }

    @Test
    void everyLawHasACase() {
        assertThat(cases().stream().map(each -> each.ours().law().name())).containsAll(Distribution.LAWS.keySet());
    }

    @ParameterizedTest
    @MethodSource("cases")
    void densitiesTailsAndMomentsAgree(Case other) {
        Law law = other.ours().law();
        List<Expression> given = other.ours().arguments();
        double[] values = new Program(given).values(Scope.of());
        for (double level : List.of(1e-6, 0.01, 0.3, 0.5, 0.9, 1 - 1e-6)) {
            double x = other.quantile.applyAsDouble(level);
            Expression point = given.get(0).number(x);
            assertThat(value(law.logDensity(point, given))).isCloseTo(other.logDensity.applyAsDouble(x), within(1e-6));
            assertThat(law.tail(x, values, 1)).isCloseTo(other.cdf.applyAsDouble(x), withinPercentage(0.01));
            assertThat(law.tail(x, values, -1)).isCloseTo(other.survival.applyAsDouble(x), withinPercentage(0.01));
            law.normalScore(point, given)
                    .ifPresent(score -> assertThat(Normal.cdf(value(score))).isCloseTo(level, withinPercentage(0.01)));
        }
        assertThat(value(law.mean(given))).isCloseTo(other.mean, withinPercentage(1e-9));
        if (Double.isFinite(other.variance)) {
            assertThat(value(law.variance(given))).isCloseTo(other.variance, withinPercentage(1e-9));
        }
    }

    /** Kolmogorov's statistic exceeds 1.95 by chance once in a thousand. */
    @ParameterizedTest
    @MethodSource("cases")
    void drawsFollowTheDistribution(Case other) {
        Distribution ours = other.ours();
        double[] inColumns = new double[DRAWS];
        new Program(ours.law().variate(ours.arguments())).draw(Scope.of(), new double[0][], new Rng(1), inColumns);
        Rng random = new Rng(2);
        double[] values = new Program(ours.arguments()).values(Scope.of());
        for (double[] draws : List.of(
                inColumns,
                DoubleStream.generate(() -> ours.law().draw(values, random))
                        .limit(DRAWS)
                        .toArray())) {
            for (int percent = 1; percent < 100; percent += 2) {
                double x = other.quantile.applyAsDouble(percent / 100.0);
                assertThat((double) Arrays.stream(draws)
                                        .filter(draw -> draw <= x)
                                        .count()
                                / DRAWS)
                        .isCloseTo(other.cdf.applyAsDouble(x), within(1.95 / Math.sqrt(DRAWS)));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "poisson(u * u * 300); 40",
                "poisson(u); 0",
                "binomial(round(u * 60), 0.5); 14",
                "gamma(2, 1 / u); 0.3",
                "student(3, 50 * u, 1); 20",
                "uniform(0, u); 0.4",
                "beta(9 * u, 9 - 9 * u); 0.2"
            })
    void interpolatedScoresAreNearTheExactOnes(String written, double x) {
        Distribution ours = parse(written, new Graph());
        double[][] arguments = new double[ours.arguments().size()][1000];
        new Program(ours.arguments())
                .run(
                        Scope.of(),
                        new double[][] {new SplittableRandom(1).doubles(1000).toArray()},
                        arguments);
        double[] scores = new double[1000];
        Scores.fill(ours, x, arguments, scores);
        for (int i = 0; i < scores.length; i++) {
            assertThat(Normal.cdf(scores[i])).isCloseTo(ours.law().tail(x, Kernels.row(arguments, i), 1), within(1e-3));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "normal(0, -1)",
                "student(-1, 0, 1)",
                "lognormal(0, -1)",
                "gamma(1, -1)",
                "beta(-1, 1)",
                "uniform(2, 0)",
                "bernoulli(1.5)",
                "binomial(2.5, 0.5)",
                "binomial(3, 1.5)",
                "poisson(-1)",
                "negativeBinomial(1, -2)"
            })
    void argumentsOutsideTheDomainGiveNoDrawAndNoDensity(String written) {
        Graph graph = new Graph();
        Distribution ours = parse(written, graph);
        double[] draws = new double[3];
        new Program(ours.law().variate(ours.arguments())).draw(Scope.of(), new double[0][], new Rng(1), draws);
        assertThat(draws[0]).isNaN();
        assertThat(value(ours.law()
                        .logDensity(graph.constant(ours.law().outcomes().discrete() ? 1 : 0.5), ours.arguments())))
                .isNaN();
    }
}
