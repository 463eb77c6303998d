package dev.undercurrent.filters.internal.filter.neural;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.kalman.RtsWindow;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Functional;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Keeps the amortized filter's results that depend on the whole path: the lower bound on the likelihood, the statistics and the lagged state. */
final class PathSums {
    private final int size;
    private final List<Functional> statistics;
    private final RtsWindow window;
    private final Quadratic[] averages;
    private Quadratic bound;
    private double steps;

    /** {@code statistics} are the three moments of each component, or none. */
    PathSums(int size, List<Functional> statistics, int lag) {
        this.size = size;
        this.statistics = statistics;
        window = new RtsWindow(lag, size);
        bound = Quadratic.zero(size);
        averages = new Quadratic[statistics.size()];
        Arrays.fill(averages, bound);
    }

    /** {@code term} is this step's share of the bound. At the first step {@code previous} is null. */
    void update(@Nullable Gaussian previous, LinearMap dynamics, Gaussian current, Quadratic term, Report report) {
        LinearMap back = LinearMap.noiseless(new DMatrixRMaj(size, size), new DMatrixRMaj(size, 1));
        if (previous != null) {
            if (window.smooths()) {
                window.update(RootGaussian.of(previous), dynamics, RootGaussian.of(current), report);
            }
            LinearMap reversed = dynamics.reverse(previous);
            back = new LinearMap(
                    reversed.matrix(),
                    Matrices.minus(reversed.mean(current.mean()), previous.mean()),
                    reversed.noise());
        }
        bound = bound.through(back).blend(1, term, 1);
        double elbo = bound.mean(current.covariance());
        report.elbo = Double.isNaN(elbo) ? OptionalDouble.empty() : OptionalDouble.of(elbo);
        steps++;
        report.functionals = statistics;
        report.statistics = new double[averages.length];
        for (int s = 0; s < averages.length; s++) {
            double count = statistics.get(s).pairwise() ? steps - 1 : steps;
            if (count > 0) {
                Quadratic newest = moment(s, previous == null ? current : previous, back, current);
                averages[s] = averages[s].through(back).blend(1 - 1 / count, newest, 1 / count);
            }
            report.statistics[s] = count > 0 ? averages[s].mean(current.covariance()) : Double.NaN;
        }
    }

    /** xₜ times 1, xₜ or xₜ₋₁. */
    private Quadratic moment(int statistic, Gaussian previous, LinearMap back, Gaussian current) {
        int c = statistic / 3;
        double mean = current.mean().get(c);
        DMatrixRMaj unit = new DMatrixRMaj(size, 1);
        unit.set(c, 1);
        return switch (statistic % 3) {
            case 0 -> Quadratic.product(mean, unit, 1, unit.createLike());
            case 1 -> Quadratic.product(mean, unit, mean, unit);
            default ->
                Quadratic.product(
                        mean,
                        unit,
                        previous.mean().get(c) + back.offset().get(c),
                        CommonOps_DDRM.multTransA(back.matrix(), unit, null));
        };
    }

    List<Report> smoothAll(Gaussian current) {
        return window.smoothAll(RootGaussian.of(current));
    }

    void write(StateWriter out) {
        bound.write(out);
        out.section("averages " + averages.length, body -> {
            body.real(steps);
            Arrays.stream(averages).forEach(average -> average.write(body));
        });
        window.write(out);
    }

    void read(StateReader in) {
        bound = Quadratic.read(in, size);
        in.section("averages " + averages.length, stored -> {
            steps = stored.real();
            Arrays.setAll(averages, s -> Quadratic.read(stored, size));
        });
        window.read(in);
    }
}
