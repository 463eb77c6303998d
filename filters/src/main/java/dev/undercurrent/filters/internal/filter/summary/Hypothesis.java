package dev.undercurrent.filters.internal.filter.summary;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredGaussians;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.KalmanUpdate;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.linear.SwitchingTransition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** One member of a Gaussian sum: a regime, the log of its weight, and the distribution of the state within it. */
public record Hypothesis(int regime, double logWeight, RootGaussian distribution) {
    /** The belief that a filter starts with. Its first step replaces that by the prior. */
    public static List<Hypothesis> beforeFirstStep(Model model) {
        int size = model.components().size();
        return List.of(new Hypothesis(0, 0, RootGaussian.of(Gaussian.zero(size))));
    }

    public Hypothesis weighing(double other) {
        return new Hypothesis(regime, other, distribution);
    }

    /** This hypothesis given a linear observation, with its weight multiplied by the observation's density under it. */
    public Hypothesis observing(double[] y, LinearMap observation) {
        int[] present = Matrices.present(y);
        KalmanUpdate update = new KalmanUpdate(distribution, observation.select(present));
        DMatrixRMaj innovations = update.innovations(Matrices.column(y, present));
        return new Hypothesis(regime, logWeight + update.logDensity(innovations), update.posterior(innovations));
    }

    /** Sets each row of a model's columns to the state that has that row of {@code standard} as its coordinates in its chosen member. */
    public static void place(
            Model model, List<Hypothesis> members, int[] chosen, double[][] standard, double[][] states) {
        for (int row = 0; row < chosen.length; row++) {
            Hypothesis member = members.get(chosen[row]);
            member.distribution.place(standard, row, states);
            if (model.regimes() > 0) {
                states[states.length - 1][row] = member.regime;
            }
        }
        model.find(Capability.DERIVED_COMPONENTS)
                .ifPresent(derived -> derived.filler().accept(states));
    }

    /** The branches of a belief under a transition that is linear within each regime, in order of origin and then of regime. */
    public static List<Hypothesis> branches(List<Hypothesis> belief, SwitchingTransition transition) {
        List<Hypothesis> branches = new ArrayList<>();
        for (Hypothesis from : belief) {
            for (int regime = 0; regime < transition.maps().size(); regime++) {
                double probability = transition.chain().probability(from.regime(), regime);
                if (probability > 0) {
                    branches.add(new Hypothesis(
                            regime,
                            from.logWeight() + Elementary.log(probability),
                            from.distribution().through(transition.maps().get(regime))));
                }
            }
        }
        return branches;
    }

    public static double[] weights(List<Hypothesis> hypotheses) {
        double[] weights =
                hypotheses.stream().mapToDouble(Hypothesis::logWeight).toArray();
        Elementary.normalize(weights, weights);
        return weights;
    }

    public static double logTotal(List<Hypothesis> hypotheses) {
        double[] weights =
                hypotheses.stream().mapToDouble(Hypothesis::logWeight).toArray();
        return Elementary.normalize(weights, weights);
    }

    public static List<Hypothesis> normalized(List<Hypothesis> hypotheses) {
        double logTotal = logTotal(hypotheses);
        return hypotheses.stream()
                .map(each -> each.weighing(Math.max(each.logWeight - logTotal, -Elementary.EXP_LIMIT)))
                .toList();
    }

    /** One hypothesis for each regime that has any, with their total weight and their first two moments. */
    public static List<Hypothesis> mergedByRegime(List<Hypothesis> hypotheses) {
        Map<Integer, List<Hypothesis>> regimes = hypotheses.stream()
                .collect(Collectors.groupingBy(Hypothesis::regime, TreeMap::new, Collectors.toList()));
        return regimes.values().stream().map(Hypothesis::merged).toList();
    }

    public static Hypothesis merged(List<Hypothesis> members) {
        if (members.size() == 1) {
            return members.get(0);
        }
        List<RootGaussian> distributions =
                members.stream().map(Hypothesis::distribution).toList();
        RootGaussian mixture = RootGaussian.ofMixture(distributions, weights(members));
        return new Hypothesis(members.get(0).regime, logTotal(members), mixture);
    }

    private static double[] means(List<Hypothesis> hypotheses, int component) {
        return hypotheses.stream()
                .mapToDouble(each -> each.distribution.mean().get(component))
                .toArray();
    }

    public static Marginal[] marginals(List<Hypothesis> hypotheses, boolean intervals) {
        double[] weights = weights(hypotheses);
        Marginal[] marginals = new Marginal[hypotheses.get(0).distribution.size()];
        Arrays.setAll(
                marginals,
                c -> NormalMixtures.marginal(weights, means(hypotheses, c), variances(hypotheses, c), intervals));
        return marginals;
    }

    private static double[] variances(List<Hypothesis> hypotheses, int component) {
        return hypotheses.stream()
                .mapToDouble(each -> each.distribution.variance(component))
                .toArray();
    }

    /** Each component of hypotheses about an observation. */
    public static List<PredictedValue> predictedValues(List<Hypothesis> hypotheses) {
        return IntStream.range(0, hypotheses.get(0).distribution.size())
                .mapToObj(c ->
                        PredictedValue.ofNormals(weights(hypotheses), means(hypotheses, c), variances(hypotheses, c)))
                .toList();
    }

    public static void describe(List<Hypothesis> hypotheses, int regimes, Report report) {
        report.state = marginals(hypotheses, report.full);
        if (regimes > 0) {
            report.regimes = Summaries.shares(
                    hypotheses.stream().mapToDouble(Hypothesis::regime).toArray(), regimes, weights(hypotheses));
        }
    }

    public static void write(List<Hypothesis> hypotheses, StateWriter out) {
        out.int32(hypotheses.size());
        for (Hypothesis each : hypotheses) {
            out.int32(each.regime);
            out.real(each.logWeight);
            StoredGaussians.write(each.distribution.moments(), out);
        }
    }

    public static List<Hypothesis> read(StateReader in, int size) {
        List<Hypothesis> hypotheses = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            hypotheses.add(new Hypothesis(in.int32(), in.real(), RootGaussian.of(StoredGaussians.read(in, size))));
        }
        return hypotheses;
    }

    /** Writes the roots, which {@link #write} gives only as covariances. */
    public static void writeRoots(List<Hypothesis> hypotheses, StateWriter out) {
        hypotheses.forEach(each -> StoredGaussians.writeRoot(each.distribution.root(), out));
    }

    /** The hypotheses with the next roots in a section, or as they are if the state has no such section. */
    public static List<Hypothesis> withStoredRoots(List<Hypothesis> hypotheses, @Nullable StateReader in) {
        List<Hypothesis> exact = new ArrayList<>();
        for (Hypothesis each : hypotheses) {
            exact.add(new Hypothesis(each.regime, each.logWeight, StoredGaussians.withRoot(each.distribution, in)));
        }
        return exact;
    }
}
