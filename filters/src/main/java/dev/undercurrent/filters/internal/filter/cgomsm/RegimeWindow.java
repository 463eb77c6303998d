package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.NormalMixtures;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Exact fixed-lag smoothing for a CGOMSM, by Gorynin's (2.39): later observations change which regime a past step was
 * in, but not the state's moments within a regime.
 */
final class RegimeWindow {
    /** One past step: its regime given the next one, and its state's moments in each regime. */
    @SuppressWarnings("ArrayRecordComponent") // They are filled in place, and never compared.
    private record Link(double[] backward, double[][] means, double[][] variances) {
        Link(int regimes, int components) {
            this(new double[regimes * regimes], new double[components][regimes], new double[components][regimes]);
        }
    }

    private final int lag;
    private final int regimes;
    private final int components;

    /** Newest first. */
    private final Deque<Link> links = new ArrayDeque<>();

    private @Nullable Link pending;

    RegimeWindow(int lag, int regimes, int components) {
        this.lag = lag;
        this.regimes = regimes;
        this.components = components;
    }

    boolean smooths() {
        return lag > 0;
    }

    /** Takes note of the belief that a step is about to replace. */
    void remember(Mixture belief) {
        if (lag > 0) {
            pending = links.size() == lag ? links.removeLast() : new Link(regimes, components);
            for (int c = 0; c < components; c++) {
                Kernels.copy(belief.means[c], pending.means[c]);
                Kernels.copy(belief.variances(c), pending.variances[c]);
            }
        }
    }

    /** {@code backward} holds, at i × regimes + j, the probability of having left regime i, given j now. */
    void update(double[] backward, double[] probabilities, Report report) {
        if (pending == null) {
            return;
        }
        Kernels.copy(backward, pending.backward);
        links.addFirst(pending);
        if (links.size() == lag) {
            report.smoothed = smooth(probabilities, lag - 1).get(0).state;
        }
    }

    void write(StateWriter out) {
        if (lag > 0) {
            out.items("window " + lag, links, (link, body) -> {
                body.doubles(link.backward);
                body.doubles(link.means);
                body.doubles(link.variances);
            });
        }
    }

    void read(StateReader in) {
        in.items("window " + lag, body -> {
            Link link = new Link(regimes, components);
            body.doubles(link.backward);
            body.doubles(link.means);
            body.doubles(link.variances);
            links.addLast(link);
        });
    }

    /** The steps in the window given all observations, newest first, leaving out the first {@code skipped}. */
    List<Report> smooth(double[] probabilities, int skipped) {
        List<Report> reports = new ArrayList<>();
        double[] later = probabilities;
        int back = 0;
        for (Link link : links) {
            double[] earlier = new double[regimes];
            for (int at = 0; at < link.backward.length; at++) {
                earlier[at / regimes] += link.backward[at] * later[at % regimes];
            }
            later = earlier;
            if (back++ >= skipped) {
                Marginal[] state = new Marginal[components];
                Arrays.setAll(state, c -> NormalMixtures.marginal(earlier, link.means[c], link.variances[c], true));
                reports.add(Report.of(state, Summaries.probabilities(earlier)));
            }
        }
        return reports;
    }
}
