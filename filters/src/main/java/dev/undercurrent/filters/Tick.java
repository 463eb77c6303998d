package dev.undercurrent.filters;

import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One reading of a series. Immutable. */
public final class Tick {
    /**
     * What a window or a group says of the tick that it has made.
     *
     * @param ticks how many ticks fell into the window
     * @param partial whether the input ended before the window did. Such a tick raises no event.
     * @param opening whether the window is the first after a closure, so that differences start afresh
     */
    public record Window(long ticks, boolean partial, boolean opening) {}

    /**
     * Says that a tick's values are counts, as those of OpenTelemetry's monotonic sums are. Only the transform {@code rate} uses it.
     *
     * @param delta whether each tick has only what was counted since the one before, and not the running total
     * @param since when the counting began. For a running total, a time after the series' last tick shows a restart.
     */
    public record Counter(boolean delta, Optional<Instant> since) {}

    private static final double[] NO_INPUTS = {};

    private final double[] values;
    private final double[] inputs;
    private final @Nullable Instant time;
    private final @Nullable Instant received;
    private final OptionalLong sequence;
    private final OptionalDouble noiseSd;
    private final @Nullable Window window;
    private final @Nullable Counter counter;

    private Tick(
            double[] values,
            double[] inputs,
            @Nullable Instant time,
            @Nullable Instant received,
            OptionalLong sequence,
            OptionalDouble noiseSd,
            @Nullable Window window,
            @Nullable Counter counter) {
        this.values = values;
        this.inputs = inputs;
        this.time = time;
        this.received = received;
        this.sequence = sequence;
        this.noiseSd = noiseSd;
        this.window = window;
        this.counter = counter;
    }

    /** A tick with these values. NaN marks a missing component, and no values at all a missing tick. */
    public static Tick of(double... values) {
        return new Tick(
                values.clone(), NO_INPUTS, null, null, OptionalLong.empty(), OptionalDouble.empty(), null, null);
    }

    /** This tick with a time of its own. */
    public Tick at(Instant time) {
        return new Tick(values, inputs, time, received, sequence, noiseSd, window, counter);
    }

    /** This tick with its time of arrival, which stands in for a time of its own, and shows one that is far ahead. */
    public Tick receivedAt(Instant received) {
        return new Tick(values, inputs, time, received, sequence, noiseSd, window, counter);
    }

    /** This tick with a sequence number, by which a repeat is recognised. */
    public Tick numbered(long sequence) {
        return new Tick(values, inputs, time, received, OptionalLong.of(sequence), noiseSd, window, counter);
    }

    /** A copy of the values. */
    public double[] values() {
        return values.clone();
    }

    /** The number of values. */
    public int size() {
        return values.length;
    }

    /** One value. */
    public double value(int index) {
        return values[index];
    }

    /** The tick's own time. */
    public Optional<Instant> time() {
        return Optional.ofNullable(time);
    }

    /** The time of arrival. */
    public Optional<Instant> received() {
        return Optional.ofNullable(received);
    }

    /** The sequence number. */
    public OptionalLong sequence() {
        return sequence;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tick tick
                && Arrays.equals(values, tick.values)
                && Arrays.equals(inputs, tick.inputs)
                && Objects.equals(time, tick.time)
                && Objects.equals(received, tick.received)
                && sequence.equals(tick.sequence)
                && noiseSd.equals(tick.noiseSd)
                && Objects.equals(window, tick.window)
                && Objects.equals(counter, tick.counter);
    }

    @Override
    public int hashCode() {
        return Objects.hash(Arrays.hashCode(values), time, received, sequence);
    }

    @Override
    public String toString() {
        return Arrays.toString(values)
                + (inputs.length == 0 ? "" : " driven by " + Arrays.toString(inputs))
                + (noiseSd.isEmpty() ? "" : " with noise " + noiseSd.getAsDouble())
                + (time == null ? "" : " at " + time)
                + (received == null ? "" : ", received " + received)
                + (sequence.isEmpty() ? "" : ", number " + sequence.getAsLong())
                + (window == null ? "" : ", of " + window)
                + (counter == null ? "" : ", of " + counter);
    }

    /** This tick with the outside inputs that drive its step. */
    public Tick drivenBy(double... inputs) {
        return new Tick(values, inputs.clone(), time, received, sequence, noiseSd, window, counter);
    }

    /** This tick with other values. */
    public Tick withValues(double... others) {
        return new Tick(others.clone(), inputs, time, received, sequence, noiseSd, window, counter);
    }

    /** A copy of the outside inputs. */
    public double[] inputs() {
        return inputs.length == 0 ? inputs : inputs.clone();
    }

    /** This tick with the standard deviation of its own noise, which takes the place of the model's {@code noiseSd}. Devices report zero, a negative number or NaN when they don't know it, so those leave the tick with none. */
    public Tick withNoiseSd(double sd) {
        return new Tick(
                values,
                inputs,
                time,
                received,
                sequence,
                sd > 0 ? OptionalDouble.of(sd) : OptionalDouble.empty(),
                window,
                counter);
    }

    /** The standard deviation of the tick's own noise. */
    public OptionalDouble noiseSd() {
        return noiseSd;
    }

    /** This tick as the result of a window. */
    public Tick from(Window source) {
        return new Tick(values, inputs, time, received, sequence, noiseSd, source, counter);
    }

    /** The window that made this tick, if one did. */
    public Optional<Window> window() {
        return Optional.ofNullable(window);
    }

    /** This tick as the reading of a counter. */
    public Tick countedBy(Counter source) {
        return new Tick(values, inputs, time, received, sequence, noiseSd, window, source);
    }

    /** How its values were counted, if they are counts. */
    public Optional<Counter> counter() {
        return Optional.ofNullable(counter);
    }
}
