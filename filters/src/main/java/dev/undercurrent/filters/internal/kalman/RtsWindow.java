package dev.undercurrent.filters.internal.kalman;

import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Conditioning;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;

/** Exact fixed-lag smoothing: the Rauch–Tung–Striebel recursion over the last {@code lag} steps. */
final class RtsWindow {
    private final int lag;
    private final int size;

    /** The law of each past state given the one after it and the observations up to its own step, newest first. */
    private final Deque<LinearMap> backward = new ArrayDeque<>();

    RtsWindow(int lag, int size) {
        this.lag = lag;
        this.size = size;
    }

    void update(Gaussian previous, LinearMap dynamics, Gaussian current, Report report) {
        if (lag == 0) {
            return;
        }
        Conditioning onNext = Conditioning.of(previous.covariance(), dynamics);
        DMatrixRMaj offset =
                Matrices.minus(previous.mean(), Matrices.times(onNext.gain(), dynamics.mean(previous.mean())));
        backward.addFirst(new LinearMap(onNext.gain(), offset, new Covariance(onNext.posterior())));
        if (backward.size() > lag) {
            backward.removeLast();
        }
        if (backward.size() == lag) {
            Gaussian smoothed = current;
            for (LinearMap link : backward) {
                smoothed = link.apply(smoothed);
            }
            report.smoothed = Report.marginals(smoothed);
        }
    }

    void write(StateWriter out) {
        if (lag > 0) {
            out.section(
                    "window " + lag,
                    body -> backward.forEach(link -> {
                        new Gaussian(link.offset(), link.noise().matrix()).write(body);
                        body.doubles(link.matrix().data);
                    }));
        }
    }

    void read(Map<String, StateReader> sections) {
        StateReader in = sections.get("window " + lag);
        while (in != null && in.hasMore()) {
            Gaussian rest = Gaussian.read(in, size);
            DMatrixRMaj gain = DMatrixRMaj.wrap(size, size, in.doubles(new double[size * size]));
            backward.addLast(new LinearMap(gain, rest.mean(), new Covariance(rest.covariance())));
        }
    }
}
