package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.filter.ReportedEstimate;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.series.Admission;
import dev.undercurrent.filters.internal.series.Tracker;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One series: ticks in, estimates out. Each step is a pure function of the state and the tick, bit for bit, on any JVM
 * and CPU. Not thread-safe.
 */
public final class Series {
    private static final int FORMAT = 1;

    private final String name;
    private final Rule rule;
    private final Admission admission;
    private final Tracker tracker;

    /** A series that has had no tick. Its random numbers depend on the rule's seed and on the name. */
    public Series(String name, Rule rule) {
        this.name = name;
        this.rule = rule;
        admission = new Admission(rule.plan().time());
        tracker = new Tracker(rule.plan(), Rng.key(rule.plan().seed(), name), true);
    }

    /**
     * Continues a series from its {@link #snapshot}. Under the same rule it goes on as if it had never stopped. Under
     * another it keeps what that rule can use, and otherwise starts afresh, with status {@link Status#RESET}.
     *
     * @throws IllegalArgumentException if the bytes are not a snapshot that this release can read
     */
    public static Series restore(String name, Rule rule, byte[] snapshot) {
        StateReader in = new StateReader(ByteBuffer.wrap(snapshot));
        int format = in.int32();
        if (format != FORMAT) {
            throw new IllegalArgumentException(
                    "the snapshot has format " + format + ", and this release reads " + FORMAT);
        }
        Series series = new Series(name, rule);
        series.admission.read(in);
        series.tracker.read(in);
        return series;
    }

    /** The whole state. */
    public byte[] snapshot() {
        return StateWriter.bytes(out -> {
            out.expect((int) rule.bytesPerSeries());
            out.int32(FORMAT);
            admission.write(out);
            tracker.write(out);
        });
    }

    /**
     * Takes a tick. One that is accepted gives exactly one estimate: at once, or under {@code grace} in a later call.
     * One that is rejected changes nothing.
     */
    public Optional<Rejection> accept(Tick tick, Consumer<Estimate> estimates) {
        Optional<Rejection> rejection = tracker.whyUnusable(tick);
        rejection = rejection.isPresent() ? rejection : admission.whyRefused(tick);
        if (rejection.isEmpty()) {
            int waiting = admission.held();
            for (Tick due = admission.admit(tick); due != null; due = admission.nextDue()) {
                estimates.accept(waiting == 0 ? estimate(tracker.step(due)) : stepHeld(due));
            }
        }
        return rejection;
    }

    /** The number of ticks being held under {@code grace}. */
    public int held() {
        return admission.held();
    }

    /** Lets go of all held ticks, in time order. Call it when the series falls silent, or its input ends. */
    public void release(Consumer<Estimate> estimates) {
        while (admission.held() > 0) {
            estimates.accept(stepHeld(admission.release()));
        }
    }

    /**
     * Forgets everything but the number of the step, so that the next estimate has status {@link Status#RESET}. Held
     * ticks are released first.
     */
    public void reset(Consumer<Estimate> estimates) {
        release(estimates);
        admission.forget();
        tracker.forget();
    }

    /** A held tick can no longer be rejected, and would fail again and again, so a model's exception restarts the series. */
    private Estimate stepHeld(Tick tick) {
        try {
            return estimate(tracker.step(tick));
        } catch (RuntimeException failure) {
            return estimate(tracker.abandon(tick));
        }
    }

    private Estimate estimate(Report report) {
        return new ReportedEstimate(name, rule.components(), report);
    }
}
