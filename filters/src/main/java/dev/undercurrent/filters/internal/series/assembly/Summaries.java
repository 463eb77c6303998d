package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.series.Observations;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Collects the ticks of a window entry. It summarises each of their values on its own, and gives their inputs as they last were. */
final class Summaries implements Collector<Summaries.Contents> {
    /** Both arrays are empty until a tick fills them. */
    static final class Contents {
        private Summary[] values = {};
        private Dated[] inputs = {};
    }

    private final WindowEntry entry;

    /** The number of values in a tick, or 0 while every tick has been missing. */
    private int size;

    /** The inputs of the latest closed window that had any. An empty window repeats them. */
    private double[] inputs = {};

    Summaries(WindowEntry entry) {
        this.entry = entry;
    }

    @Override
    public Optional<String> whyUnfit(Tick tick) {
        return size == 0 || tick.size() == size || isMissing(tick)
                ? Optional.empty()
                : Optional.of("the value has " + tick.size() + " numbers, but those before it had " + size);
    }

    private static boolean isMissing(Tick tick) {
        return tick.size() == 0 || (tick.size() == 1 && Double.isNaN(tick.value(0)));
    }

    @Override
    public Contents empty() {
        return new Contents();
    }

    @Override
    public void add(Contents window, Feeding feeding, Tick tick, long time) {
        int source = feeding.series().hashCode();
        double[] given = tick.inputs();
        if (given.length > 0 && given.length != window.inputs.length) {
            window.inputs = Dated.array(given.length);
        }
        for (int c = 0; c < given.length; c++) {
            if (Math.abs(given[c]) < Observations.LARGEST_VALUE) {
                window.inputs[c].keepLater(given[c], time, source);
            }
        }
        if (isMissing(tick)) {
            return;
        }
        size = tick.size();
        if (window.values.length == 0) {
            window.values = summaries(size);
        }
        for (int c = 0; c < size; c++) {
            double value = tick.value(c);
            if (!Double.isNaN(value)) {
                window.values[c].add(value, time, source, entry.countsInShare(value));
            }
        }
    }

    private Summary[] summaries(int count) {
        return Stream.generate(entry::newSummary).limit(count).toArray(Summary[]::new);
    }

    @Override
    public List<Tick> close(Contents window, long end, boolean opening) {
        if (window.inputs.length > 0) {
            inputs = Stream.of(window.inputs).mapToDouble(Dated::value).toArray();
        }
        Summary[] values = window.values.length > 0 ? window.values : summaries(Math.max(1, size));
        return entry.takes().stream()
                .map(take -> Tick.of(Stream.of(values)
                                .mapToDouble(summary -> summary.take(take))
                                .toArray())
                        .drivenBy(inputs))
                .toList();
    }

    @Override
    public void write(Contents window, StateWriter out) {
        out.int32(window.values.length);
        for (Summary summary : window.values) {
            summary.write(out);
        }
        Dated.write(window.inputs, out);
    }

    @Override
    public Contents readWindow(StateReader in) {
        Contents window = new Contents();
        window.values = summaries(in.count());
        for (Summary summary : window.values) {
            summary.read(in);
        }
        window.inputs = Dated.readArray(in);
        return window;
    }

    @Override
    public void write(StateWriter out) {
        out.int32(size);
        out.vector(inputs);
    }

    @Override
    public void read(StateReader in) {
        size = in.int32();
        inputs = StateReader.required(in.vector());
    }
}
