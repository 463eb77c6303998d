package dev.undercurrent.filters.internal.filter.offline;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.SmoothingException;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A filter that keeps the steps that it takes, and hands them to an {@link OfflineSmoother}. It is never stored. */
public final class RecordingFilter implements Filter {
    /** Every step's particles are kept, and gone over many times. */
    private static final int MAX_STEPS = 10_000;

    private final Filter forward;
    private final OfflineSmoother smoother;
    private final String method;
    private final List<Step> steps = new ArrayList<>();
    private Report latest = new Report(false);

    private RecordingFilter(Filter forward, OfflineSmoother smoother, String method) {
        this.forward = forward;
        this.smoother = smoother;
        this.method = method;
    }

    public static FilterFactory around(FilterFactory forward, OfflineSmoother smoother, String method) {
        Supplier<Filter> recording = () -> new RecordingFilter(forward.create(), smoother, method);
        return new FilterFactory(forward.family(), recording, forward.bytes())
                .switching(forward.regimes())
                .reporting(forward.fields());
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        if (steps.size() == MAX_STEPS) {
            throw new SmoothingException(method + " takes at most " + MAX_STEPS
                    + " ticks of a series: cut the file, or leave out the method");
        }
        boolean used = forward.advance(step, gate, report);
        if (used) {
            steps.add(step.copy());
            latest = report;
        }
        return used;
    }

    @Override
    public boolean smoothsLatest() {
        return true;
    }

    @Override
    public List<Report> smoothAll() {
        Rng random = new Rng(steps.get(0).seed(), Rng.Purpose.SMOOTHING);
        List<Report> reports = new ArrayList<>(smoother.smooth(steps, latest, random));
        Collections.reverse(reports);
        return reports;
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        forward.forecast(step, reports);
    }

    @Override
    public void write(StateWriter out) {
        throw new UnsupportedOperationException("a filter that records its steps is never stored");
    }

    @Override
    public void read(StateReader in) {
        throw new UnsupportedOperationException("a filter that records its steps is never stored");
    }
}
