package dev.undercurrent.filters.internal.model.prior;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Graph;
import dev.undercurrent.filters.internal.model.expression.Mistake;
import dev.undercurrent.filters.internal.model.expression.Parser;
import dev.undercurrent.filters.internal.model.expression.Program;
import dev.undercurrent.filters.internal.model.expression.Role;
import dev.undercurrent.filters.internal.model.expression.Scope;
import dev.undercurrent.filters.internal.model.expression.Token;
import dev.undercurrent.filters.internal.model.law.Distribution;
import dev.undercurrent.filters.internal.model.law.Law;
import dev.undercurrent.filters.internal.model.law.Outcomes;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** The prior of one number: a continuous law, with the map from its values to free numbers, which may lie anywhere. */
final class PriorLaw {
    private static final String EXAMPLE = "\"lognormal(0, 1)\"";

    /** A typical value is the median of this many draws. */
    private static final int DRAWS = 1001;

    private final Law law;
    private final double[] arguments;
    private final Program logDensity;
    private final double low;
    private final double high;

    private PriorLaw(Distribution distribution, double[] arguments, Graph graph) {
        law = distribution.law();
        this.arguments = arguments;
        logDensity = new Program(law.logDensity(graph.variable(Role.OBSERVED, 0), distribution.arguments()));
        low = switch (law.outcomes()) {
            case POSITIVE, PROPORTION -> 0;
            case INTERVAL -> arguments[0];
            default -> Double.NEGATIVE_INFINITY;
        };
        high = switch (law.outcomes()) {
            case PROPORTION -> 1;
            case INTERVAL -> arguments[1];
            default -> Double.POSITIVE_INFINITY;
        };
    }

    /** Reads one key of a rule's {@code prior}. */
    static PriorLaw from(Settings prior, String key) {
        String text = prior.parse(
                key,
                "be a law, such as " + EXAMPLE,
                value -> value instanceof String words && words.length() <= Parser.MAX_LENGTH
                        ? Optional.of(words)
                        : Optional.empty());
        Graph graph = new Graph();
        Distribution distribution = parse(text, graph, prior, key);
        if (distribution.law().outcomes().discrete()) {
            throw prior.wrong(key, "be a continuous law, such as " + EXAMPLE);
        }
        double[] arguments = new Program(distribution.arguments()).values(Scope.of());
        distribution.objection(arguments, true).ifPresent(objection -> {
            throw prior.error(key, "makes no distribution: " + objection);
        });
        return new PriorLaw(distribution, arguments, graph);
    }

    private static Distribution parse(String text, Graph graph, Settings prior, String key) {
        try {
            Parser parser = new Parser(
                    graph,
                    Token.split(text, 0, text.length()),
                    name -> {
                        throw name.mistake("uses " + name.text() + ", but a prior is written with numbers alone");
                    },
                    Distribution.LAWS.keySet());
            Distribution distribution = Distribution.parse(parser);
            parser.finish();
            return distribution;
        } catch (Mistake mistake) {
            throw prior.error(key, String.valueOf(mistake.getMessage())).at(mistake.position());
        }
    }

    double draw(Rng random) {
        return law.draw(arguments, random);
    }

    private double[] sortedDraws() {
        Rng random = new Rng(0);
        return DoubleStream.generate(() -> draw(random)).limit(DRAWS).sorted().toArray();
    }

    /** A value in the middle of the part of the law that lies in a range, if any does. */
    OptionalDouble typical(Range range) {
        double[] within = Arrays.stream(sortedDraws())
                .filter(value -> contains(value) && range.test().test(value))
                .toArray();
        return within.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(within[within.length / 2]);
    }

    /** For a law of positive values, how many powers of ten its middle 90% spans. Otherwise 0. */
    double decades() {
        double[] draws = sortedDraws();
        return law.outcomes() == Outcomes.POSITIVE
                ? StrictMath.log10(draws[DRAWS - 1 - DRAWS / 20]) - StrictMath.log10(draws[DRAWS / 20])
                : 0;
    }

    boolean contains(double value) {
        return value > low && value < high;
    }

    double toFree(double value) {
        return !Double.isFinite(low)
                ? value
                : Elementary.log(Double.isFinite(high) ? (value - low) / (high - value) : value - low);
    }

    double fromFree(double free) {
        return !Double.isFinite(low)
                ? free
                : low + (Double.isFinite(high) ? (high - low) / (1 + StrictMath.exp(-free)) : StrictMath.exp(free));
    }

    /** The log-density of the free number that stands for a value, up to a constant. It includes the slope of the map. */
    double logFreeDensity(double value) {
        double slope = (Double.isFinite(low) ? value - low : 1) * (Double.isFinite(high) ? high - value : 1);
        return logDensity.values(Scope.of().observing(value))[0] + Elementary.log(slope);
    }
}
