package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.List;
import java.util.Optional;

/**
 * What is done with the values of one window or group, as opposed to their times. It puts them into their windows, and makes a closed window's
 * ticks. It has the state that outlasts a window, such as a member's last value.
 *
 * @param <C> what one window holds
 */
interface Collector<C> {
    /** Why it cannot take a tick of this size, if it cannot. */
    Optional<String> whyUnfit(Tick tick);

    C empty();

    void add(C window, Feeding feeding, Tick tick, long time);

    /** One tick for each output of the entry, with only its values and inputs. Windows close in order. */
    List<Tick> close(C window, long end, boolean opening);

    void write(C window, StateWriter out);

    C readWindow(StateReader in);

    void write(StateWriter out);

    void read(StateReader in);
}
