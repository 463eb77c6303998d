package dev.undercurrent.filters.internal.filter.discrete;

import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Quadrature;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gorynin's Markovian grid filter (2017, section 3.2): the state is confined to the nodes of one quadrature rule for
 * its stationary distribution, in each regime, and the forward recursion is run on them.
 */
public final class GridFilter implements Lattice {

    private static final int SAMPLES = 4096;
    private static final int BURN_IN = 50;
    /** This floor under a row's peak keeps products from being subnormal, and lets the filter recover from any surprise. */
    private static final double LEAST_LOG_DENSITY = -200;

    private static final String SMOLYAK_CAUTION =
            "a smolyak grid has negative weights, and is reliable only where one step's noise is nearly as wide as the stationary distribution";

    public static final FilterType TYPE = FilterType.of(GridFilter::configure)
            .withoutGaps("a short one moves the state by less than the nodes are apart")
            .needing(
                    model -> model.has(Capability.STATIONARY)
                            && model.inputSize() == 0
                            && model.prior(new Step()).density().exists()
                            && model.transition(Step.typical()).density().exists(),
                    "a stationary model whose prior and transition have densities");

    private enum Layout {
        TENSOR,
        SMOLYAK
    }

    /** A transition's kernel, which all series share for as long as the model returns the very same transition. */
    @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
    private record Memo(Transition transition, double[][] kernel) {}

    private final Model model;
    private final double[][] nodes;

    /** Each node's share of the volume: its weight over the density that the rule is for. */
    private final double[] volumes;

    private final GridSummary summary;
    private volatile @Nullable Memo memo;

    private GridFilter(Model model, Gaussian stationary, Quadrature rule) {
        this.model = model;
        int regimes = Math.max(1, model.regimes());
        double[][] placed = new double[model.freeComponents()][rule.size()];
        rule.place(stationary.mean(), new Covariance(stationary.covariance()), placed);
        double[] energies = rule.energies();
        nodes = new double[model.columns()][regimes * rule.size()];
        volumes = new double[regimes * rule.size()];
        for (int node = 0; node < volumes.length; node++) {
            int within = node % rule.size();
            volumes[node] = rule.weights()[within] * StrictMath.exp(energies[within]);
            nodes[nodes.length - 1][node] = Math.floorDiv(node, rule.size());
            for (int c = 0; c < placed.length; c++) {
                nodes[c][node] = placed[c][within];
            }
        }
        model.find(Capability.DERIVED_COMPONENTS)
                .ifPresent(derived -> derived.filler().accept(nodes));
        summary = new GridSummary(model, nodes);
    }

    private static FilterFactory configure(FilterRequest request) {
        Model model = request.model();
        Settings settings = request.filter();
        int dimension = model.freeComponents();
        int most = Limits.MAX_GRID_NODES / Math.max(1, model.regimes());
        boolean sparse = settings.choice("layout", Layout.TENSOR) == Layout.SMOLYAK;
        int order = settings.integer(
                "nodes",
                2,
                10_000,
                sparse ? 5 : dimension == 1 ? 150 : Math.max(2, (int) StrictMath.pow(most / 4.0, 1.0 / dimension)));
        Quadrature rule = (sparse
                        ? Quadrature.smolyak(dimension, order, most)
                        : Quadrature.tensor(dimension, order, most))
                .orElseThrow(() -> settings.wrong(
                        "nodes",
                        "be lower: in " + dimension + " dimensions the grid cannot have over " + Limits.MAX_GRID_NODES
                                + " points"));
        GridFilter grid = new GridFilter(model, moments(model), rule);
        FilterFactory factory = LatticeFilter.factory("grid", model, grid, request.exactLag());
        return sparse
                ? factory.noting(List.of(SMOLYAK_CAUTION))
                        .withoutSums("no paths can be drawn from the negative weights of a smolyak grid")
                : factory;
    }

    /** The stationary mean and covariance: exact for a normal distribution, and otherwise those of a large sample. */
    private static Gaussian moments(Model model) {
        Transition start = model.find(Capability.STATIONARY).orElseThrow();
        if (start instanceof LinearTransition normal) {
            return new Gaussian(normal.map().offset(), normal.noise().matrix());
        }
        Rng random = new Rng(0);
        double[][] states = new double[model.columns()][SAMPLES];
        double[][] conditionals = new double[model.columns()][SAMPLES];
        for (int step = 0; step <= BURN_IN; step++) {
            Transition transition = step == 0 ? start : model.transition(Step.typical());
            transition.condition(states, conditionals);
            transition.draw(conditionals, random, states);
        }
        return Gaussian.of(states, model.freeComponents(), Kernels.equalWeights(SAMPLES));
    }

    @Override
    public int size() {
        return volumes.length;
    }

    @Override
    public double[][] states(Step step) {
        return nodes;
    }

    @Override
    public double[][] kernel(Step step) {
        Transition transition = model.transitionInto(step);
        Memo known = memo;
        if (known != null && known.transition.equals(transition)) {
            return known.kernel;
        }
        // Under leverage every step has a kernel of its own, and HotSpot allocates a whole matrix more slowly than its
        // rows.
        double[][] kernel = new double[size()][];
        try (Scratch scratch = Scratch.open(size())) {
            double[][] conditionals = scratch.columns(nodes.length);
            double[][] repeated = scratch.columns(nodes.length);
            transition.condition(nodes, conditionals);
            for (int from = 0; from < kernel.length; from++) {
                double[] row = new double[size()];
                kernel[from] = row;
                for (int c = 0; c < conditionals.length; c++) {
                    Arrays.fill(repeated[c], conditionals[c][from]);
                }
                transition.logDensity(repeated, nodes, row);

                Kernels.shiftAbove(row, -Kernels.max(row), LEAST_LOG_DENSITY, row);
                Elementary.expWithinLimit(row, row);
                Kernels.multiply(volumes, row, row);
                // The rule integrates each row only nearly to 1, and what it lost would bias the likelihood.
                Kernels.affine(row, 1 / Sums.sum(row), 0, row);
            }
        }
        if (!step.first()) {
            memo = new Memo(transition, kernel);
        }
        return kernel;
    }

    @Override
    public void describe(double[][] states, double[] weights, Report report) {
        summary.describe(weights, report);
    }

    @Override
    public void write(StateWriter out) {
        out.int32(size());
        out.doubles(nodes);
    }

    /** A change of parameters moves the nodes, and each old one's weight then goes to the nearest new one. */
    @Override
    public boolean adopt(StateReader in, double[] weights) {
        double[][] stored = new double[nodes.length][in.count()];
        in.doubles(stored);
        double[] old = StateReader.required(in.vector());
        if (Arrays.deepEquals(stored, nodes)) {
            Kernels.copy(old, weights);
            return true;
        }
        Arrays.fill(weights, 0);
        for (int from = 0; from < old.length; from++) {
            double[] closeness = new double[size()];
            for (int c = 0; c < nodes.length; c++) {
                double[] gaps = new double[size()];
                Kernels.affine(nodes[c], 1, -stored[c][from], gaps);
                double range =
                        Kernels.max(nodes[c]) - Arrays.stream(nodes[c]).min().orElseThrow();
                Kernels.addSquares(gaps, -1 / (range * range + Double.MIN_NORMAL), closeness);
            }
            double best = Kernels.max(closeness);
            int nearest = IntStream.range(0, size())
                    .filter(node -> closeness[node] == best)
                    .findFirst()
                    .orElse(0);
            weights[nearest] += old[from];
        }
        return false;
    }
}
