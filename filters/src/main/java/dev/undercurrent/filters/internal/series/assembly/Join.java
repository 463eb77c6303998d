package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Collects the ticks of a group. A window holds the last value of each member, and its tick has each as of the window's end. */
final class Join implements Collector<Dated[]> {
    private final GroupEntry entry;

    /** Each member's last value in the windows that have closed. */
    private Dated[] latest;

    Join(GroupEntry entry) {
        this.entry = entry;
        latest = empty();
    }

    @Override
    public Optional<String> whyUnfit(Tick tick) {
        return tick.size() <= 1
                ? Optional.empty()
                : Optional.of("the value has " + tick.size() + " numbers, but a member of a group must have one");
    }

    @Override
    public Dated[] empty() {
        return Dated.array(entry.members().size());
    }

    @Override
    public void add(Dated[] window, Feeding feeding, Tick tick, long time) {
        if (tick.size() == 1 && !Double.isNaN(tick.value(0))) {
            window[feeding.member()].keepLater(
                    tick.value(0), time, feeding.series().hashCode());
        }
    }

    @Override
    public List<Tick> close(Dated[] window, long end, boolean opening) {
        if (opening) {
            // A value from before the closure would make the next difference span it.
            latest = empty();
        }
        int size = entry.values().size();
        double[] values = new double[size];
        double[] inputs = new double[window.length - size];
        boolean inputsKnown = true;
        for (int member = 0; member < window.length; member++) {
            Dated last = latest[member];
            last.keepLater(window[member]);
            boolean usable = window[member].time() != Micros.NONE || end - last.time() <= Micros.of(entry.maxAge());
            if (member < size) {
                values[member] = usable ? last.value() : Double.NaN;
            } else {
                inputs[member - size] = Double.isNaN(last.value()) ? 0 : last.value();
                inputsKnown &= usable;
            }
        }
        if (!inputsKnown) {
            // A model needs every input for a step, but must not explain a value by one that is out of date.
            Arrays.fill(values, Double.NaN);
        }
        return List.of(Tick.of(values).drivenBy(inputs));
    }

    @Override
    public void write(Dated[] window, StateWriter out) {
        Dated.write(window, out);
    }

    @Override
    public Dated[] readWindow(StateReader in) {
        return Dated.readArray(in);
    }

    @Override
    public void write(StateWriter out) {
        Dated.write(latest, out);
    }

    @Override
    public void read(StateReader in) {
        latest = Dated.readArray(in);
    }
}
