package dev.undercurrent.filters.internal.discrete;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.model.DiscreteChain;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.particle.Summaries;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import dev.undercurrent.filters.internal.switching.NormalMixtures;
import java.util.Objects;

/**
 * The exact filter for a {@link DiscreteChain}. An observation depends on the last two states, so the lattice's values
 * are their pairs: (i, j) is at i × states + j.
 */
public final class ForwardFilter implements Lattice {
    private final DiscreteChain chain;
    private final int states;

    private ForwardFilter(DiscreteChain chain) {
        this.chain = chain;
        states = chain.states();
    }

    public static Method method(Recipe recipe) {
        if (!(recipe.model() instanceof DiscreteChain chain)) {
            throw recipe.impossible("discrete states: markov-chain or pairwise-returns");
        }
        int lag = recipe.exactLag();
        ForwardFilter pairs = new ForwardFilter(chain);
        return new Method("forward " + chain.states(), () -> pairs.start(lag), (lag + 1L) * (100 + 8L * pairs.size()))
                .smoothing(lag)
                .switching(chain.regimes());
    }

    private Filter start(int lag) {
        return new LatticeFilter(chain, this, lag) {
            /** One step ahead is an exact mixture of normal laws. Further ahead, observations in between count as missing. */
            @Override
            public void forecast(Step step, int steps, Report report) {
                double[] future = weights().clone();
                for (int ahead = 1; ahead <= steps; ahead++) {
                    Kernels.combine(kernel(step.ahead(ahead)), future.clone(), future);
                }
                double[][] columns = states(step.ahead(steps));
                double[] variances = new double[size()];
                Kernels.multiply(columns[1], columns[1], variances);
                report.forecastState =
                        Summaries.marginals(columns, chain.components().size(), future, true);
                report.forecastObserved = new Marginal[] {NormalMixtures.marginal(future, columns[0], variances, true)};
            }
        };
    }

    @Override
    public int size() {
        return states * states;
    }

    @Override
    public double[][] states(Step step) {
        double[][] columns = new double[chain.columns()][size()];
        for (int pair = 0; pair < size(); pair++) {
            chain.place(pair / states, pair % states, step, columns, pair);
        }
        return columns;
    }

    @Override
    public double[][] kernel(Step step) {
        double[][] kernel = new double[size()][];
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
        Summaries.describe(chain, columns, weights, report);
    }

    @Override
    public void write(StateWriter out) {}

    @Override
    public boolean adopt(StateReader in, double[] weights) {
        Kernels.copy(Objects.requireNonNull(in.vector()), weights);
        return true;
    }
}
