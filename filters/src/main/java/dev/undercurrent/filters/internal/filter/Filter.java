package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.function.Predicate;

/** One series' belief about its state. */
public interface Filter {
    /**
     * Takes a step and describes the result in {@code report}.
     *
     * @param gate asked once the report has the observation's {@code logPredictive} and {@code tail}
     * @return false, with the state unchanged, if the gate refused the observation
     */
    boolean advance(Step step, Predicate<Report> gate, Report report);

    void write(StateWriter out);

    /** Takes over what a filter of the same {@link Method#family} wrote, whatever its other settings were. */
    void read(StateReader in);
}
