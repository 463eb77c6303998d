package dev.undercurrent.engine.internal.route;

import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Rules;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives what was decoded the key of the state that it feeds, and turns away what cannot go on. That key is the name of its series, or of each window
 * or group that the series feeds. The driver then takes each input to the task that has its key.
 */
public record Router<S>(Assembly assembly, Predicate<String> hasRule, Stage<S> next, Output<S> output) {
    public void route(Input<S> input) {
        if (assembly.isEmpty()) {
            next.accept(input);
        } else if (input instanceof Input.TickInput<S> tick) {
            routeTick(tick);
        } else if (input instanceof Input.ImportInput) {
            next.accept(input);
        } else if (input instanceof Input.ResetInput<S> reset) {
            next.accept(new Input.ResetInput<>(assembly.keyOf(reset.series()), reset.timestamp(), reset.source()));
        }
    }

    private void routeTick(Input.TickInput<S> input) {
        Assembly.Route route = assembly.route(input.series());
        if (route.collision().isPresent()) {
            output.emit(new Outcome.Rejected<>(input.series(), route.collision().get(), input.source()));
            return;
        }
        if (route.alone()) {
            next.accept(input);
        }
        for (String key : route.keys()) {
            next.accept(new Input.FeedInput<>(input.series(), key, input.tick(), input.timestamp(), input.source()));
        }
    }

    /** Rejects what should have been a tick. {@code series} is null if the source does not say which it is of. */
    public void reject(@Nullable String series, Rejection fault, S source) {
        // Nobody asked for a series that no rule matches, so what is wrong with its value does not matter.
        Rejection rejection = series == null
                        || hasRule.test(series)
                        || !assembly.route(series).keys().isEmpty()
                ? fault
                : Rules.unmatched(series).rejection();
        output.emit(new Outcome.Rejected<>(series, rejection, source));
    }

    public void skip() {
        output.emit(new Outcome.Skipped<>());
    }
}
