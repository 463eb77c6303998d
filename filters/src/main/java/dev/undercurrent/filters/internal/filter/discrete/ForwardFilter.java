package dev.undercurrent.filters.internal.filter.discrete;

import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.DiscreteStates;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The exact filter for a model with {@link DiscreteStates}. An observation depends on the last two states, so the lattice's values
 * are their pairs: (i, j) is at i × states + j.
 */
public final class ForwardFilter implements Lattice {
    public static final FilterType TYPE = FilterType.of(ForwardFilter::configure)
            .needing(
                    model -> model.has(Capability.DISCRETE_STATES),
                    "discrete states: markov-chain or pairwise-returns");

    private final Model model;
    private final DiscreteStates chain;
    private final int states;

    private ForwardFilter(Model model) {
        this.model = model;
        chain = model.find(Capability.DISCRETE_STATES).orElseThrow();
        states = chain.count();
    }

    private static FilterFactory configure(FilterRequest request) {
        int lag = request.exactLag();
        ForwardFilter pairs = new ForwardFilter(request.model());
        return LatticeFilter.factory("forward " + pairs.states, request.model(), pairs, lag);
    }

    @Override
    public int size() {
        return states * states;
    }

    @Override
    public double[][] states(Step step) {
        double[][] columns = new double[model.columns()][size()];
        for (int pair = 0; pair < size(); pair++) {
            chain.place(pair / states, pair % states, step, columns, pair);
        }
        return columns;
    }

    @Override
    public double[][] kernel(Step step) {
        double[][] kernel = new double[size()][];
        if (step.first()) {
            double[] before = chain.before();
            double[] prior = IntStream.range(0, states)
                    .boxed()
                    .flatMapToDouble(
                            from -> Arrays.stream(chain.next(from, step)).map(p -> before[from] * p))
                    .toArray();
            Arrays.fill(kernel, prior);
            return kernel;
        }
        for (int now = 0; now < states; now++) {
            double[] row = new double[size()];
            System.arraycopy(chain.next(now, step), 0, row, now * states, states);
            for (int before = 0; before < states; before++) {
                kernel[before * states + now] = row;
            }
        }
        return kernel;
    }

    @Override
    public void describe(double[][] columns, double[] weights, Report report) {
        Summaries.describe(model, columns, weights, report);
    }

    @Override
    public void write(StateWriter out) {}

    @Override
    public boolean adopt(StateReader in, double[] weights) {
        Kernels.copy(StateReader.required(in.vector()), weights);
        return true;
    }
}
