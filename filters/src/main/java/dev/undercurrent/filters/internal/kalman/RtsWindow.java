package dev.undercurrent.filters.internal.kalman;

import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;

/** Exact fixed-lag smoothing: the Rauch–Tung–Striebel recursion over the last {@code lag} steps. */
public final class RtsWindow {
    private final int lag;
    private final int size;

    /** The distribution of each past state given the one after it and the observations up to its own step, newest first. */
    private final Deque<LinearMap> backward = new ArrayDeque<>();

    public RtsWindow(int lag, int size) {
        this.lag = lag;
        this.size = size;
    }

    public void update(Gaussian previous, LinearMap dynamics, Gaussian current, Report report) {
        if (lag == 0) {
            return;
        }
        backward.addFirst(dynamics.reverse(previous));
        if (backward.size() > lag) {
            backward.removeLast();
        }
        if (backward.size() == lag) {
            report.smoothed = Report.marginals(smooth(current).get(lag - 1));
        }
    }

    public void write(StateWriter out) {
        if (lag > 0) {
            out.section(
                    "window " + lag,
                    body -> backward.forEach(link -> {
                        new Gaussian(link.offset(), link.noise().matrix()).write(body);
                        body.doubles(link.matrix().data);
                    }));
        }
    }

    public void read(Map<String, StateReader> sections) {
        StateReader in = sections.get("window " + lag);
        while (in != null && in.hasMore()) {
            Gaussian rest = Gaussian.read(in, size);
            DMatrixRMaj gain = DMatrixRMaj.wrap(size, size, in.doubles(new double[size * size]));
            backward.addLast(new LinearMap(gain, rest.mean(), new Covariance(rest.covariance())));
        }
    }

    /** The distribution of each step in the window given all observations, newest first. */
    private List<Gaussian> smooth(Gaussian current) {
        List<Gaussian> distributions = new ArrayList<>();
        Gaussian smoothed = current;
        for (LinearMap link : backward) {
            smoothed = link.apply(smoothed);
            distributions.add(smoothed);
        }
        return distributions;
    }

    public List<Report> smoothAll(Gaussian current) {
        return smooth(current).stream()
                .map(distribution -> Report.of(Report.marginals(distribution), new double[0]))
                .toList();
    }
}
