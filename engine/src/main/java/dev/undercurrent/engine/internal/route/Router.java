package dev.undercurrent.engine.internal.route;

import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.serdes.internal.config.Rules;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives what was decoded the key of the state that it feeds, which is the name of its series, and turns away what cannot go on. The driver then
 * takes each input to the task that has its key.
 */
public record Router<S>(Predicate<String> hasRule, Stage<S> next, Output<S> output) {
    public void route(Input<S> input) {
        next.accept(input);
    }

    /** Rejects what should have been a tick. {@code series} is null if the source does not say which it is of. */
    public void reject(@Nullable String series, Rejection fault, S source) {
        // Nobody asked for a series that no rule matches, so what is wrong with its value does not matter.
        Rejection rejection = series == null || hasRule.test(series)
                ? fault
                : Rules.unmatched(series).rejection();
        output.emit(new Outcome.Rejected<>(series, rejection, source));
    }

    public void skip() {
        output.emit(new Outcome.Skipped<>());
    }
}
