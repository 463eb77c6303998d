package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.SmoothingException;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** All of one series' ticks, in the order that its filter would take them. Fitting and smoothing pass over them many times. */
public final class History {

    private final String name;
    private final CompiledRule rule;
    private final Admission admission;
    private final Observations observations;
    private final List<Tick> ticks = new ArrayList<>();
    private Optional<byte[]> start = Optional.empty();
    private final String placeWord;
    private final List<Long> places = new ArrayList<>();
    private final IdentityHashMap<Tick, Long> heldPlaces = new IdentityHashMap<>();

    /** {@code placeWord} says what the places of its ticks count, such as "line". */
    public History(String name, CompiledRule rule, String placeWord) {
        this.placeWord = placeWord;
        this.name = name;
        this.rule = rule;
        admission = new Admission(rule.time(), new Blanking());
        observations = new Observations(rule);
    }

    /** No filter has run yet, so to take ticks back is only to replace them. */
    private final class Blanking implements Checkpoints {
        @Override
        public byte[] take() {
            return new byte[0];
        }

        @Override
        public void rewind(byte @Nullable [] checkpoint, long count, Tick blank) {
            Collections.fill(ticks.subList(ticks.size() - (int) count, ticks.size()), blank);
        }
    }

    /** Keeps a tick, unless a series would reject it. {@code place} is where the user can find it. */
    public Optional<Rejection> accept(Tick tick, long place) {
        Optional<Rejection> rejection = observations.whyUnusable(tick).or(() -> admission.whyRefused(tick));
        if (rejection.isEmpty()) {
            observations.take(tick, null, 1);
            // A caller may give the same object twice, and each needs its own place.
            Tick own = heldPlaces.containsKey(tick) ? tick.withValues(tick.values()) : tick;
            heldPlaces.put(own, place);
            for (Tick due = admission.admit(own); due != null; due = admission.nextDue(own)) {
                add(due);
            }
        }
        return rejection;
    }

    private void add(Tick tick) {
        ticks.add(tick);
        places.add(Objects.requireNonNull(heldPlaces.remove(tick)));
    }

    /** The model steps between each tick and the next. */
    public DoubleStream gaps() {
        List<Tick> all = ticks();
        return IntStream.range(1, all.size())
                .mapToDouble(t -> rule.time()
                        .steps(
                                all.get(t - 1).time().orElse(null),
                                all.get(t).time().orElse(null)));
    }

    /** Goes on from a series' snapshot, before it has had any tick. */
    public void continueFrom(byte[] snapshot) {
        start = Optional.of(snapshot);
    }

    /** The snapshot that it goes on from, if there is one. */
    public Optional<byte[]> start() {
        return start;
    }

    /** A tracker that is ready for its first tick under a rule. It has taken any ticks that the snapshot held. */
    public Tracker newTracker(CompiledRule under) {
        Tracker tracker = new Tracker(under, Rng.key(under.seed(), name), true);
        start.ifPresent(snapshot -> {
            StateReader in = new StateReader(snapshot);
            in.int32();
            Admission before = new Admission(under.time(), new Blanking());
            before.read(in);
            tracker.read(in);
            while (before.held() > 0) {
                tracker.stepHeld(before.release(), new FailureReporter(name));
            }
        });
        return tracker;
    }

    public CompiledRule rule() {
        return rule;
    }

    public String name() {
        return name;
    }

    /** Where the user can find the ticks from one index to another, as in "line 7" or "lines 7 to 9". */
    public String where(int first, int last) {
        return first == last
                ? placeWord + " " + places.get(first)
                : placeWord + "s " + places.get(first) + " to " + places.get(last);
    }

    public List<Tick> ticks() {
        while (admission.held() > 0) {
            add(admission.release());
        }
        return ticks;
    }

    /** The indices of the ticks whose values are too large for any filter to use. */
    public BitSet tooLarge() {
        return indicesOf(tick -> Kernels.exceed(tick.values(), Observations.LARGEST_VALUE));
    }

    /** The indices of the ticks that the rule mutes. */
    public BitSet muted() {
        return indicesOf(tick -> rule.time().mute().covers(Tracker.timeOf(tick)));
    }

    public BitSet indicesOf(Predicate<Tick> wanted) {
        List<Tick> all = ticks();
        BitSet indices = new BitSet();
        IntStream.range(0, all.size()).filter(t -> wanted.test(all.get(t))).forEach(indices::set);
        return indices;
    }

    /** Each tick's observation after the transform; empty if it has none. */
    public List<double[]> observations() {
        return observations(ticks());
    }

    /** The same for an edited copy of its ticks. */
    public List<double[]> observations(List<Tick> edited) {
        List<double[]> all = new ArrayList<>();
        prepare(edited, (transform, y) -> all.add(y));
        return all;
    }

    /** What the scaling of each of those observations adds to its log-density. */
    public double[] logJacobians(List<Tick> edited) {
        DoubleStream.Builder all = DoubleStream.builder();
        prepare(edited, (transform, y) -> all.add(transform.logJacobian()));
        return all.build().toArray();
    }

    private void prepare(List<Tick> edited, BiConsumer<Observations, double[]> each) {
        Observations transform = new Observations(rule);
        double[] gaps = gaps().toArray();
        // With no filter to predict them, angles are unwrapped towards a running average.
        double[] average = new double[rule.model().observationSize()];
        Arrays.fill(average, Double.NaN);
        for (int t = 0; t < edited.size(); t++) {
            double[] y = transform.take(
                    edited.get(t), t == 0 ? null : Tracker.timeOf(edited.get(t - 1)), t == 0 ? 1 : gaps[t - 1]);
            if (y.length > 0) {
                rule.preparation().angles().unwrap(y, average);
                for (int c : Matrices.present(y)) {
                    average[c] = Double.isNaN(average[c]) ? y[c] : (average[c] + y[c]) / 2;
                }
            }
            each.accept(transform, y);
        }
    }

    /** The same ticks under a rule that would accept them too. */
    public History under(CompiledRule other) {
        History copy = new History(name, other, placeWord);
        copy.ticks.addAll(ticks());
        copy.places.addAll(places);
        return copy;
    }

    /** The same series with no more than its first ticks. */
    public History first(int count) {
        History copy = under(rule);
        copy.ticks
                .subList(Math.min(count, copy.ticks.size()), copy.ticks.size())
                .clear();
        return copy;
    }

    /** Runs some ticks as this series, under any rule. {@code steps} gets each one's index and report, and answers whether to go on. */
    public void run(CompiledRule other, List<Tick> edited, boolean full, BiPredicate<Integer, Report> steps) {
        Tracker tracker = new Tracker(other, Rng.key(other.seed(), name), full);
        for (int t = 0; t < edited.size(); t++) {
            if (!steps.test(t, step(tracker, edited.get(t)))) {
                return;
            }
        }
    }

    /** A pass over a whole series has no use for a result with a hole in it, so a failure ends the pass. */
    Report step(Tracker tracker, Tick tick) {
        try {
            return tracker.stepAccepted(tick);
        } catch (SmoothingException e) {
            throw e;
        } catch (Exception | AssertionError e) {
            throw new StepFailedException(new StepFailure(name, tick, e, false));
        }
    }
}
