package dev.undercurrent.filters.internal.filter.kalman;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredGaussians;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.KalmanUpdate;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.RootGaussian;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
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

    public boolean smooths() {
        return lag > 0;
    }

    public void update(RootGaussian previous, LinearMap dynamics, RootGaussian current, Report report) {
        if (!smooths()) {
            return;
        }
        backward.addFirst(new KalmanUpdate(previous, dynamics).reversed());
        if (backward.size() > lag) {
            backward.removeLast();
        }
        if (backward.size() == lag) {
            report.smoothed = Report.marginals(smooth(current).get(lag - 1));
        }
    }

    public void write(StateWriter out) {
        if (smooths()) {
            out.items("window " + lag, backward, (link, body) -> {
                StoredGaussians.write(new Gaussian(link.offset(), link.noise().matrix()), body);
                body.doubles(link.matrix().data);
            });
            out.items(
                    "window " + lag + " roots",
                    backward,
                    (link, body) -> StoredGaussians.writeRoot(link.noise().root(), body));
        }
    }

    public void read(StateReader in) {
        in.items("window " + lag, body -> {
            RootGaussian rest = StoredGaussians.withRoot(
                    RootGaussian.of(StoredGaussians.read(body, size)), in.section("window " + lag + " roots"));
            DMatrixRMaj gain = DMatrixRMaj.wrap(size, size, body.doubles(new double[size * size]));
            backward.addLast(new LinearMap(gain, rest.mean(), Covariance.ofRoot(rest.root())));
        });
    }

    /** The distribution of each step in the window given all observations, newest first. */
    private List<RootGaussian> smooth(RootGaussian current) {
        List<RootGaussian> distributions = new ArrayList<>();
        RootGaussian smoothed = current;
        for (LinearMap link : backward) {
            smoothed = smoothed.through(link);
            distributions.add(smoothed);
        }
        return distributions;
    }

    public List<Report> smoothAll(RootGaussian current) {
        return smooth(current).stream()
                .map(distribution -> Report.of(Report.marginals(distribution), new double[0]))
                .toList();
    }
}
