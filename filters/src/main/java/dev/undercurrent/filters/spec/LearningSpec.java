package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import java.util.List;
import java.util.stream.Stream;

/** How a series learns its parameters as ticks arrive. */
public final class LearningSpec extends Spec<LearningSpec> {
    LearningSpec() {}

    /** Online expectation–maximisation, under a particle filter. */
    public static LearningSpec onlineEm() {
        return new LearningSpec().with("type", "online-em");
    }

    /** The step size at tick t is t to the power of minus this, so that the parameters settle. */
    public LearningSpec decay(double value) {
        return with(RuleKeys.DECAY, value);
    }

    /** A constant step size instead, so that they follow a drift. */
    public LearningSpec stepSize(double value) {
        return with(RuleKeys.STEP_SIZE, value);
    }

    /** Parameters to leave alone, as well as any that are left alone already. */
    public LearningSpec fixed(String... names) {
        Stream<String> earlier = settings().get(RuleKeys.FIXED.name()) instanceof List<?> list
                ? list.stream().map(String::valueOf)
                : Stream.empty();
        return names.length == 0
                ? this
                : with(RuleKeys.FIXED, Stream.concat(earlier, Stream.of(names)).toList());
    }

    /** Follows the posterior of the parameters that the rule gives a prior: IBIS over an exact filter, and SMC² over a particle filter. */
    public static LearningSpec smc2() {
        return new LearningSpec().with("type", "smc2");
    }

    /** Under SMC², how many values of the parameters it follows. */
    public LearningSpec particles(int count) {
        return with(RuleKeys.PARTICLES, count);
    }

    /** Under SMC², the most ticks that the posterior rests on. */
    public LearningSpec window(int ticks) {
        return with(RuleKeys.WINDOW, ticks);
    }

    /** Under SMC², how many Metropolis moves follow a resampling. */
    public LearningSpec moves(int count) {
        return with(RuleKeys.MOVES, count);
    }
}
