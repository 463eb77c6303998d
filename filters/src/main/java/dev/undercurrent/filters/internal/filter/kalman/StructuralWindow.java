package dev.undercurrent.filters.internal.filter.kalman;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import dev.undercurrent.filters.internal.model.linear.Structure;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Exact smoothing of a {@link Structure} over its last steps, by the backward recursion of Durbin and Koopman (2012, section 4.4), which inverts no matrix.
 *
 * <p>That recursion smooths the part e of a {@link SplitGaussian}, given δ. It is linear in δ, so it is run for several cases at once: the mean of δ given all ticks, and each column of its root. The last give the variance that δ adds.
 */
final class StructuralWindow {
    /** What one step leaves for the way back: its reading, if it had one, and each reported component after it. */
    private record Link(Step step, SplitGaussian.@Nullable Reading reading, List<SplitGaussian.Sum> sums) {}

    private final Structure structure;
    private final int lag;

    /** Newest first. */
    private final Deque<Link> links = new ArrayDeque<>();

    StructuralWindow(Structure structure, int lag) {
        this.structure = structure;
        this.lag = lag;
    }

    boolean smooths() {
        return lag > 0;
    }

    void update(Step step, SplitGaussian.@Nullable Reading reading, List<SplitGaussian.Sum> sums, Report report) {
        links.addFirst(new Link(step.copy(), reading, sums));
        if (links.size() > lag) {
            Link oldest = links.removeLast();
            Backward backward = new Backward(sums.get(0).wide().length);
            links.forEach(backward::cross);
            report.smoothed = backward.marginals(oldest);
        }
    }

    List<Report> smoothAll() {
        List<Report> reports = new ArrayList<>();
        Backward backward = null;
        for (Link link : links) {
            if (backward == null) {
                backward = new Backward(link.sums.get(0).wide().length);
            } else {
                reports.add(Report.of(backward.marginals(link), new double[0]));
            }
            backward.cross(link);
        }
        return reports;
    }

    /** What the later ticks say of a step. Each array has a column for the mean of δ, and then one for each column of its root. */
    private final class Backward {
        private final double[][] deltas;

        /** Durbin and Koopman's r: the smoothed mean of e is S·r. */
        private double[][] scores;

        /** Their N: the smoothed covariance of e is S − S·N·S. */
        private double[][] information = new double[structure.size()][structure.size()];

        Backward(int width) {
            deltas = new double[width][width + 1];
            scores = new double[structure.size()][width + 1];
            for (int k = 0; k < width; k++) {
                deltas[k][k + 1] = 1;
            }
        }

        /** Goes from just after a step to just after the one before it. */
        void cross(Link link) {
            if (link.reading != null) {
                undo(link.reading, structure.readouts(link.step)[0]);
            }
            BlockTransition back = structure.blocks(link.step).transposed();
            scores = back.move(scores);
            information = back.sandwich(information);
        }

        private void undo(SplitGaussian.Reading reading, double[] weights) {
            double[] wide = reading.sum().wide();
            double[] narrow = reading.sum().narrow();
            double total = reading.narrowTotal();
            // δ in the coordinates that it had before the reading.
            double[] shift = combined(wide, deltas);
            Kernels.affine(shift, -reading.shrinkage(), 0, shift);
            shift[0] += reading.innovation() / reading.total();
            for (int k = 0; k < wide.length; k++) {
                Kernels.addScaled(shift, wide[k], deltas[k]);
            }
            // The innovation of each case, less what the later ticks have explained.
            double[] unexplained = combined(wide, deltas);
            Kernels.addScaled(combined(narrow, scores), 1, unexplained);
            unexplained[0] -= reading.innovation();
            double[] informed = informed(narrow);
            double curvature = (1 + Sums.dot(narrow, informed) / total) / total;
            for (int i = 0; i < weights.length; i++) {
                Kernels.addScaled(unexplained, -weights[i] / total, scores[i]);
                Kernels.addScaled(informed, -weights[i] / total, information[i]);
                Kernels.addScaled(weights, weights[i] * curvature - informed[i] / total, information[i]);
            }
        }

        private double[] informed(double[] narrow) {
            return Arrays.stream(information)
                    .mapToDouble(row -> Sums.dot(row, narrow))
                    .toArray();
        }

        private double[] combined(double[] weights, double[][] rows) {
            double[] sum = new double[deltas.length + 1];
            for (int i = 0; i < weights.length; i++) {
                Kernels.addScaled(rows[i], weights[i], sum);
            }
            return sum;
        }

        Marginal[] marginals(Link link) {
            return link.sums.stream().map(this::marginal).toArray(Marginal[]::new);
        }

        private Marginal marginal(SplitGaussian.Sum sum) {
            double[] cases = combined(sum.wide(), deltas);
            Kernels.addScaled(combined(sum.narrow(), scores), 1, cases);
            double mean = sum.mean() + cases[0];
            cases[0] = 0;
            double narrowVariance = Math.max(0, sum.narrowVariance() - Sums.dot(sum.narrow(), informed(sum.narrow())));
            return Report.normal(mean, Math.sqrt(narrowVariance + Sums.dot(cases, cases)));
        }
    }

    void write(StateWriter out) {
        if (smooths()) {
            out.items("window " + lag, links, StructuralWindow::write);
        }
    }

    private static void write(Link link, StateWriter out) {
        out.real(link.step.elapsed());
        StoredTicks.write(link.step.tick(), out);
        out.flag(link.reading != null);
        if (link.reading != null) {
            write(link.reading.sum(), out);
            out.real(link.reading.innovation());
            out.real(link.reading.noise());
        }
        out.int32(link.sums.size());
        link.sums.forEach(sum -> write(sum, out));
    }

    private static void write(SplitGaussian.Sum sum, StateWriter out) {
        out.real(sum.mean());
        out.vector(sum.narrow());
        out.vector(sum.wide());
        out.real(sum.narrowVariance());
    }

    void read(StateReader in) {
        in.items("window " + lag, body -> {
            Step step = new Step().at(0, 0, Step.Phase.CONTINUE, body.real()).carrying(StoredTicks.read(body));
            SplitGaussian.Reading reading =
                    body.flag() ? new SplitGaussian.Reading(readSum(body), body.real(), body.real()) : null;
            List<SplitGaussian.Sum> sums = new ArrayList<>();
            for (int left = body.count(); left > 0; left--) {
                sums.add(readSum(body));
            }
            links.addLast(new Link(step, reading, sums));
        });
    }

    private static SplitGaussian.Sum readSum(StateReader in) {
        return new SplitGaussian.Sum(
                in.real(), StateReader.required(in.vector()), StateReader.required(in.vector()), in.real());
    }
}
