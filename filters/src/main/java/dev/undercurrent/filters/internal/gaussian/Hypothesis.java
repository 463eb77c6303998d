package dev.undercurrent.filters.internal.gaussian;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import dev.undercurrent.filters.internal.summary.NormalMixtures;
import dev.undercurrent.filters.internal.summary.Summaries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ejml.dense.row.CommonOps_DDRM;

/** One member of a Gaussian sum: a regime, the log of its weight, and the distribution of the state within it. */
record Hypothesis(int regime, double logWeight, Gaussian distribution) {
    Hypothesis weighing(double other) {
        return new Hypothesis(regime, other, distribution);
    }

    static double[] weights(List<Hypothesis> hypotheses) {
        double[] weights =
                hypotheses.stream().mapToDouble(Hypothesis::logWeight).toArray();
        Elementary.normalize(weights, weights);
        return weights;
    }

    static double logTotal(List<Hypothesis> hypotheses) {
        double[] weights =
                hypotheses.stream().mapToDouble(Hypothesis::logWeight).toArray();
        return Elementary.normalize(weights, weights);
    }

    static List<Hypothesis> normalized(List<Hypothesis> hypotheses) {
        double logTotal = logTotal(hypotheses);
        return hypotheses.stream()
                .map(each -> each.weighing(Math.max(each.logWeight - logTotal, -Elementary.EXP_LIMIT)))
                .toList();
    }

    /** One hypothesis for each regime that has any, with their total weight and their first two moments. */
    static List<Hypothesis> mergedByRegime(List<Hypothesis> hypotheses) {
        Map<Integer, List<Hypothesis>> regimes = hypotheses.stream()
                .collect(Collectors.groupingBy(Hypothesis::regime, TreeMap::new, Collectors.toList()));
        return regimes.values().stream().map(Hypothesis::merged).toList();
    }

    static Hypothesis merged(List<Hypothesis> members) {
        if (members.size() == 1) {
            return members.get(0);
        }
        double[] weights = weights(members);
        Gaussian between =
                Gaussian.of(means(members), members.get(0).distribution.size(), weights);
        for (int k = 0; k < weights.length; k++) {
            CommonOps_DDRM.addEquals(
                    between.covariance(),
                    weights[k],
                    members.get(k).distribution.covariance());
        }
        return new Hypothesis(members.get(0).regime, logTotal(members), between);
    }

    private static double[][] means(List<Hypothesis> hypotheses) {
        double[][] means = new double[hypotheses.get(0).distribution.size()][];
        Arrays.setAll(
                means,
                c -> hypotheses.stream()
                        .mapToDouble(each -> each.distribution.mean().get(c))
                        .toArray());
        return means;
    }

    static Marginal[] marginals(List<Hypothesis> hypotheses, boolean intervals) {
        double[] weights = weights(hypotheses);
        double[][] means = means(hypotheses);
        Marginal[] marginals = new Marginal[means.length];
        Arrays.setAll(
                marginals,
                c -> NormalMixtures.marginal(
                        weights,
                        means[c],
                        hypotheses.stream()
                                .mapToDouble(
                                        each -> each.distribution.covariance().get(c, c))
                                .toArray(),
                        intervals));
        return marginals;
    }

    static void describe(List<Hypothesis> hypotheses, int regimes, Report report) {
        report.state = marginals(hypotheses, report.full);
        if (regimes > 0) {
            report.regimes = Summaries.shares(
                    hypotheses.stream().mapToDouble(Hypothesis::regime).toArray(), regimes, weights(hypotheses));
        }
    }

    static void write(List<Hypothesis> hypotheses, StateWriter out) {
        out.int32(hypotheses.size());
        for (Hypothesis each : hypotheses) {
            out.int32(each.regime);
            out.real(each.logWeight);
            each.distribution.write(out);
        }
    }

    static List<Hypothesis> read(StateReader in, int size) {
        List<Hypothesis> hypotheses = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            hypotheses.add(new Hypothesis(in.int32(), in.real(), Gaussian.read(in, size)));
        }
        return hypotheses;
    }
}
