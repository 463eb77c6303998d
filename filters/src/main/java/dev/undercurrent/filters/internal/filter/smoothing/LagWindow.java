package dev.undercurrent.filters.internal.filter.smoothing;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.filter.variance.SmoothedVariance;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fixed-lag particle smoothing. It keeps the last {@code lag} clouds, and passes the newest weights back to the oldest along backward draws. */
final class LagWindow {
    /** One past cloud, and how the cloud after it points into it. */
    private static final class Link {
        final double[][] states;
        final int[][] draws;
        boolean resampled;

        Link(int components, int draws, int size) {
            states = new double[components][size];
            this.draws = new int[draws][size];
        }
    }

    /** Smoothing weights that rest on fewer particles than this say nothing of the state's spread. */
    private static final double FEWEST_PARTICLES = 5;

    private final int lag;
    private final Model model;
    private final int drawCount;
    private final int size;

    /** Newest first. */
    private final Deque<Link> links = new ArrayDeque<>();

    private final @Nullable SmoothedVariance variance;

    LagWindow(int lag, Model model, int drawCount, int size, boolean withVariance) {
        this.lag = lag;
        this.model = model;
        this.drawCount = drawCount;
        this.size = size;
        variance = withVariance ? new SmoothedVariance(size) : null;
    }

    void update(Move move, int[][] draws, Report report) {
        Link link = links.size() == lag ? links.removeLast() : new Link(model.columns(), drawCount, size);
        if (variance != null && link.resampled) {
            variance.passResampling(link.draws);
        }
        Kernels.copy(move.from().states(), link.states);
        for (int m = 0; m < drawCount; m++) {
            System.arraycopy(draws[m], 0, link.draws[m], 0, size);
        }
        link.resampled = move.parents() != null;
        links.addFirst(link);
        if (links.size() == lag) {
            describe(move.to().weights(), report);
        }
    }

    private void describe(double[] newestWeights, Report report) {
        try (Scratch scratch = Scratch.open(size)) {
            double[] weights = scratch.column();
            Kernels.copy(newestWeights, weights);
            links.forEach(link -> flowBack(link, weights));
            double[][] oldest = links.getLast().states;
            report.smoothed = Summaries.marginals(oldest, model.components().size(), weights, report.full);
            if (variance != null) {
                List<int[][]> draws = links.stream().map(link -> link.draws).toList();
                variance.describe(newestWeights, draws, oldest, weights, report.smoothed);
            }
        }
    }

    private String section() {
        return "window " + lag + " " + drawCount;
    }

    void write(StateWriter out) {
        out.items(section(), links, (link, body) -> {
            body.flag(link.resampled);
            body.doubles(link.states);
            Arrays.stream(link.draws).forEach(body::indices);
        });
        if (variance != null) {
            out.section(section() + " pairs", variance::write);
        }
    }

    void read(StateReader in) {
        in.items(section(), body -> {
            Link link = new Link(model.columns(), drawCount, size);
            link.resampled = body.flag();
            body.doubles(link.states);
            Arrays.stream(link.draws).forEach(body::indices);
            links.addLast(link);
        });
        if (variance != null) {
            in.section(section() + " pairs", variance::read);
        }
    }

    /** Every step in the window given all of them, newest first. One that few particles stand for has its track lost. */
    List<Report> smoothAll(double[] newestWeights) {
        List<Report> reports = new ArrayList<>();
        double[] weights = newestWeights.clone();
        for (Link link : links) {
            flowBack(link, weights);
            Report report = new Report(true);
            Summaries.describe(model, link.states, weights, report);
            report.lostTrack = Sums.sumOfSquares(weights) * FEWEST_PARTICLES > 1;
            reports.add(report);
        }
        return reports;
    }

    /** Replaces the weights of the cloud after a link by those that they give the link's own. */
    private void flowBack(Link link, double[] weights) {
        try (Scratch scratch = Scratch.open(size)) {
            double[] shares = scratch.column();
            Kernels.affine(weights, 1.0 / drawCount, 0, shares);
            Arrays.fill(weights, 0);
            for (int[] draw : link.draws) {
                Kernels.scatter(shares, draw, weights);
            }
        }
    }

    List<double[]> drawPath(int particle, Rng random) {
        List<double[]> path = new ArrayList<>();
        int index = particle;
        for (Link link : links) {
            index = link.draws[random.index(drawCount)][index];
            path.add(Kernels.row(link.states, index));
        }
        return path;
    }
}
