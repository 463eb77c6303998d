package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Mistake;
import dev.undercurrent.filters.internal.model.expression.Parser;
import dev.undercurrent.filters.internal.model.expression.Token;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A law with its arguments, as in {@code normal(mu, 2 * sigma)}. */
public record Distribution(Law law, List<Expression> arguments) {
    /** The laws, by name. */
    public static final Map<String, Law> LAWS = Stream.of(
                    new NormalLaw(),
                    new StudentLaw(),
                    new LogNormalLaw(),
                    new GammaLaw(),
                    new BetaLaw(),
                    new UniformLaw(),
                    new BernoulliLaw(),
                    new BinomialLaw(),
                    new PoissonLaw(),
                    new NegativeBinomialLaw())
            .collect(Collectors.toUnmodifiableMap(Law::name, law -> law));

    /** Reads one from the parser's next tokens. */
    public static Distribution parse(Parser parser) {
        Token name = parser.take();
        if (!name.isName()) {
            throw name.inPlaceOf("a law, such as normal(mean, sd),");
        }
        Law law = LAWS.get(name.text());
        if (law == null) {
            throw name.mistake("has " + name.text() + " where a law should come. "
                    + Mistake.suggestion(name.text(), LAWS.keySet(), "laws"));
        }
        List<Expression> arguments = parser.arguments();
        if (arguments.size() != law.arguments().size()) {
            throw name.mistake("gives " + law.name() + " " + Parser.count(arguments.size()) + ", but it is written "
                    + law.signature());
        }
        return new Distribution(law, arguments);
    }

    public boolean isNormal() {
        return law instanceof NormalLaw;
    }

    /** What is wrong with one argument's value, as a clause. A scale of 0 serves only where no density is needed. */
    public Optional<String> objection(int index, double value, boolean needsDensity) {
        Law.Argument argument = law.arguments().get(index);
        boolean point = needsDensity && value == 0 && argument.kind() == Law.Kind.SCALE;
        return argument.kind().allows.test(value) && !point
                ? Optional.empty()
                : Optional.of("the " + argument.name() + " of " + law.name() + " is " + Words.number(value)
                        + ", but must " + argument.kind().rule);
    }

    /** The same for the values of all arguments. */
    public Optional<String> objection(double[] values, boolean needsDensity) {
        return IntStream.range(0, values.length)
                .boxed()
                .flatMap(k -> objection(k, values[k], needsDensity).stream())
                .findFirst()
                .or(() -> law.admits(values)
                        ? Optional.empty()
                        : Optional.of("the arguments of " + law.signature() + " are not in rising order"));
    }
}
