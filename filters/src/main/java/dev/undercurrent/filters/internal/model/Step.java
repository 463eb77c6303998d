package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Slot;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a model and a filter may know about the step that they are taking. It holds the tick itself, so whatever a tick
 * carries reaches every model. A series reuses one step, and its arrays, for all its ticks.
 */
public final class Step {
    /** Where a step stands in the life of its series. */
    public enum Phase {
        /** The first step: the state comes from the prior. */
        START,
        /** A fresh start after the filter lost the signal. A prior that can be moved is centred on the observation. */
        RESTART,
        /** The state comes from the one before. */
        CONTINUE
    }

    /** The steps that come after one from which a forecast starts, which is step 0. */
    public interface Future {
        /** A tick with no values, and the time and inputs of that step. */
        Tick tick(int step);

        /** The model steps from one to another. */
        double elapsed(int from, int to);
    }

    private static final Tick NO_TICK = Tick.of();

    private final Slot observation = new Slot();
    private final Slot previous = new Slot();
    private final Slot estimate = new Slot();
    private @Nullable Tick tick;
    private long key;
    private long number;
    private double elapsed;
    private double usualGap = Double.NaN;

    // The phase, as flags: storing a reference at each step would cost the write barrier that Slot avoids.
    private boolean first = true;
    private boolean restart;

    /** What {@link #ahead} gives, for a step from {@link #seenFromBefore}. */
    private @Nullable Step next;

    private @Nullable Future future;
    private @Nullable Fault fault;

    /** An ordinary step of one interval with nothing observed, for asking a model what its transition is like. */
    public static Step typical() {
        return new Step().at(0, 1, Phase.CONTINUE, 1);
    }

    /** Moves on to another step. {@code key} is that of the series' generator. */
    public Step at(long key, long number, Phase phase, double elapsed) {
        this.key = key;
        this.number = number;
        first = phase != Phase.CONTINUE;
        restart = phase == Phase.RESTART;
        this.elapsed = elapsed;
        return this;
    }

    public Step carrying(Tick current) {
        tick = current;
        return this;
    }

    /** Lets go of the tick once the step is over, so that a series does not keep it alive until its next. */
    public void end() {
        tick = null;
    }

    public Step observing(double @Nullable [] current) {
        observation.set(current);
        return this;
    }

    /** Sets the observation of the step before. */
    public Step after(double @Nullable [] last) {
        previous.set(last);
        return this;
    }

    /** Sets the means of the last step's components. */
    public Step from(double @Nullable [] means) {
        estimate.set(means);
        return this;
    }

    public long key() {
        return key;
    }

    public long number() {
        return number;
    }

    /** The seed of all that is random in this step. */
    public long seed() {
        return Rng.combine(key, number);
    }

    public Phase phase() {
        return restart ? Phase.RESTART : first ? Phase.START : Phase.CONTINUE;
    }

    public boolean first() {
        return first;
    }

    /** The gap since the last step, in model steps. It may be fractional or zero. */
    public double elapsed() {
        return elapsed;
    }

    /** The tick as it came. Its values have not been through the transform, so models read {@link #observation}. */
    public Tick tick() {
        return tick == null ? NO_TICK : tick;
    }

    /** The tick's own time, or else that of its arrival. */
    public Optional<Instant> time() {
        return tick().time().or(tick()::received);
    }

    /** The tick's outside inputs. */
    public double[] inputs() {
        return tick().inputs();
    }

    /** The observation, with NaN for a missing component, or null if all are missing. */
    public double @Nullable [] observation() {
        return observation.get();
    }

    /** The observation of a step that is known to have one. */
    public double[] observed() {
        return Objects.requireNonNull(observation.get());
    }

    /** The observation that the last step used, if it used one. */
    public double @Nullable [] previous() {
        return previous.get();
    }

    /** The means of the last step's components. They are kept only where some values are {@linkplain Capability#LOCATION angles}. */
    public double @Nullable [] estimate() {
        return estimate.get();
    }

    /** Whether the tick gives the standard deviation of its own noise. */
    public boolean hasOwnNoise() {
        return tick().noiseSd().isPresent();
    }

    /** The standard deviation of this reading's noise: its own, or else the usual one. */
    public double noiseSd(double usual) {
        return hasOwnNoise() ? Range.keptPositive(tick().noiseSd().getAsDouble()) : usual;
    }

    /** Sets the series' usual gap in seconds. */
    public Step usually(double gap) {
        usualGap = gap;
        return this;
    }

    /** The usual seconds between the series' ticks, or NaN if that is unknown. While a tick is being taken, its own gap does not count yet. */
    public double usualGap() {
        return usualGap;
    }

    /** Says what comes after this step, so that a forecast can start from it. */
    public Step facing(Future steps) {
        future = steps;
        return this;
    }

    /** The step that many after this one, with its own time, gap and inputs, and nothing observed from here on. */
    public Step ahead(int steps) {
        if (next != null) {
            return next;
        }
        Future coming = Objects.requireNonNull(future);
        return new Step()
                .at(key, number + steps, Phase.CONTINUE, coming.elapsed(steps - 1, steps))
                .usually(usualGap)
                .carrying(coming.tick(steps))
                .after(steps == 1 ? observation() : null)
                .from(estimate());
    }

    /** The sum of the gaps from this step to the one that many {@link #ahead}, in model steps. */
    public double elapsedUntil(int steps) {
        return next != null ? next.elapsed : Objects.requireNonNull(future).elapsed(0, steps);
    }

    /** A step from which this one, with its own gap and tick but nothing observed, is one {@link #ahead}. */
    public Step seenFromBefore() {
        Step before = new Step().at(key, number - 1, Phase.CONTINUE, 1).usually(usualGap);
        before.next = copy().observing(null);
        return before;
    }

    /** A copy that can be kept. */
    public Step copy() {
        return new Step()
                .at(key, number, phase(), elapsed)
                .usually(usualGap)
                .carrying(tick())
                .observing(observation())
                .after(previous())
                .from(estimate());
    }

    /** Takes note of particles that have left a domain. Of several such notes, the first that concerns the most particles stands. */
    public void note(Fault found) {
        if (fault == null || found.share() > fault.share()) {
            fault = found;
        }
    }

    public Optional<Fault> fault() {
        return Optional.ofNullable(fault);
    }

    public void forgetFault() {
        fault = null;
    }
}
