package dev.undercurrent.filters.internal.filter.offline;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.prior.Prior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Particle Gibbs with backward sampling. Each sweep filters with one particle pinned to the last path, and draws a new path. Under a
 * prior it then moves the parameters given that path.
 */
public record ParticleGibbs(Model given, Optional<Prior> prior, int particles, int sweeps, Progress progress)
        implements OfflineSmoother {
    /** The paths that are kept, at even distances, hold at most this many numbers. */
    private static final int MAX_KEPT_NUMBERS = 20_000_000;

    /** A state that changes in fewer sweeps than this has too few different draws to give its spread, unless it is a count. */
    private static final int LEAST_CHANGES = 20;

    private static final int FIRST_PARTICLES = 500;

    @Override
    public List<Report> smooth(List<Step> steps, Report latest, Rng random) {
        Optional<ParameterChain> chain =
                prior.map(laws -> new ParameterChain(laws, latest.parameters.posterior(), random));
        Supplier<Model> model = () -> chain.map(ParameterChain::model).orElse(given);
        int stride = (int) Math.ceil((double) sweeps * steps.size() * given.columns() / MAX_KEPT_NUMBERS);
        double[][][] kept = new double[steps.size()][given.columns()][(sweeps + stride - 1) / stride];
        List<double[]> points = new ArrayList<>();
        double[][] path = firstPath(model.get(), steps, random);
        ForwardPass pass = new ForwardPass(steps, given.columns(), particles);
        int burnIn = sweeps / 10;
        for (int sweep = -burnIn; sweep < sweeps; sweep++) {
            pass.run(model.get(), path, random);
            path = pass.drawPath(random);
            if (chain.isPresent()) {
                chain.get().move(steps, path, sweep < 0, random);
            }
            if (sweep >= 0 && sweep % stride == 0) {
                keep(path, kept, sweep / stride);
                chain.ifPresent(own -> points.add(own.point()));
            }
            progress.report("Sampling paths", sweep + burnIn + 1L, (long) sweeps + burnIn);
        }
        Map<String, Marginal> posterior = prior.map(
                        laws -> Summaries.byName(laws.names(), points, Kernels.equalWeights(points.size())))
                .orElse(Map.of());
        return Arrays.stream(kept).map(draws -> describe(draws, posterior)).toList();
    }

    /** With no particle pinned, few particles may miss the data altogether, so the first pass has more. */
    private double[][] firstPath(Model model, List<Step> steps, Rng random) {
        ForwardPass pass = new ForwardPass(steps, given.columns(), Math.max(particles, FIRST_PARTICLES));
        pass.run(model, null, random);
        return pass.drawPath(random);
    }

    private static void keep(double[][] path, double[][][] kept, int draw) {
        for (int t = 0; t < path.length; t++) {
            for (int c = 0; c < path[t].length; c++) {
                kept[t][c][draw] = path[t][c];
            }
        }
    }

    private Report describe(double[][] draws, Map<String, Marginal> posterior) {
        double[] first = draws[0];
        long changes = IntStream.range(1, first.length)
                .filter(k -> first[k] != first[k - 1])
                .count();
        Report report = new Report(true);
        Summaries.describe(given, draws, Kernels.equalWeights(first.length), report);

        report.lostTrack = changes < LEAST_CHANGES && Arrays.stream(first).anyMatch(x -> x != Math.rint(x));
        report.parameters = Report.Parameters.ofPosterior(posterior);
        return report;
    }
}
