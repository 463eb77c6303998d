package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import dev.undercurrent.filters.internal.model.Step;
import java.util.List;
import java.util.stream.Stream;

/** The stored form of past steps, for filters that replay or smooth them. Ticks have a section of their own, without which a step has only inputs. */
public final class StoredSteps {
    private StoredSteps() {}

    public static void write(Step step, StateWriter out) {
        out.int64(step.key());
        out.int64(step.number());
        out.flag(step.first());
        out.flag(step.phase() == Step.Phase.RESTART);
        out.real(step.elapsed());
        out.vector(step.observation());
        out.vector(step.previous());
        out.vector(step.inputs());
    }

    public static Step read(StateReader in) {
        long key = in.int64();
        long number = in.int64();
        boolean first = in.flag();
        Step.Phase phase = in.flag() ? Step.Phase.RESTART : first ? Step.Phase.START : Step.Phase.CONTINUE;
        return new Step()
                .at(key, number, phase, in.real())
                .observing(in.vector())
                .after(in.vector())
                .carrying(Tick.of().drivenBy(StateReader.required(in.vector())));
    }

    /** Writes the ticks of the steps that the named section holds, and their estimates if they have any. */
    public static void writeTicks(String section, Stream<Step> steps, StateWriter out) {
        List<Step> all = steps.toList();
        out.items(section + " ticks", all, (step, body) -> StoredTicks.write(step.tick(), body));
        if (all.stream().anyMatch(step -> step.estimate() != null)) {
            out.items(section + " estimates", all, (step, body) -> body.vector(step.estimate()));
        }
    }

    /** Gives the steps that were read from the named section their ticks. */
    public static void readTicks(String section, Stream<Step> steps, StateReader in) {
        StateReader estimates = in.section(section + " estimates");
        in.section(
                section + " ticks",
                body -> steps.forEach(step ->
                        step.carrying(StoredTicks.read(body)).from(estimates == null ? null : estimates.vector())));
    }
}
