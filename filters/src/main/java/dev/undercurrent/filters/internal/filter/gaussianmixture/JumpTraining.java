package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.math.CompassSearch;
import dev.undercurrent.filters.internal.math.Conditioning;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Simulation;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.SwitchingTransition;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Learns a {@link JumpSurrogate} by maximising its exact ELBO on a simulation of the model.
 *
 * <p>Its matrices follow from the model's and from six free numbers. That keeps it right wherever the state wanders, which freely
 * trained matrices would be only near the simulation. At zeros the state moves by the one-step Kalman update, as if the last state
 * were known.
 */
final class JumpTraining {
    private static final int STEPS = 2000;

    /** A regime's Kalman filter has settled after this many steps. */
    private static final int SETTLING_STEPS = 50;

    // The free numbers. The first is the root of the share of a Kalman filter's doubt about the last state that the
    // gain allows for.
    private static final int DOUBT = 0;
    private static final int CORRECTION_BY_LAST = 1;
    private static final int LOG_STATE_NOISE = 2;
    private static final int LOG_PREDICTION_NOISE = 3;
    private static final int LAST_NOISE = 4;
    private static final int LOG_STICKINESS = 5;
    private static final int FREE_NUMBERS = 6;

    /** A simulation that explodes is cut off here, before rounding would swamp its noise. */
    private static final double LARGEST = 1e9;

    private final KalmanUpdater model;
    private final SwitchingTransition transition;
    private final List<Step> steps = new ArrayList<>();

    private JumpTraining(Model model, long seed) {
        this.model = new KalmanUpdater(model);
        transition = this.model.transition(Step.typical());
        Simulation path = new Simulation(model, seed);
        double[] previous = null;
        for (int t = 0; t < STEPS; t++) {
            double[] y = path.next();
            if (!(Math.abs(Sums.sum(y)) < LARGEST)) {
                break;
            }
            steps.add(new Step()
                    .at(0, t, t == 0 ? Step.Phase.START : Step.Phase.CONTINUE, 1)
                    .observing(y)
                    .after(previous));
            previous = y;
        }
    }

    /** With {@code climbs} false, the start. */
    static JumpSurrogate run(Model model, long seed, boolean climbs) {
        JumpTraining training = new JumpTraining(model, seed);
        double[] start = new double[FREE_NUMBERS];
        return training.surrogate(climbs ? CompassSearch.from(start, training::elbo) : start);
    }

    private double elbo(double[] free) {
        JumpSurrogate surrogate = surrogate(free);
        JumpBelief belief = JumpBelief.start(model.model());
        for (Step step : steps) {
            if (step.first()) {
                List<Hypothesis> predicted = model.predict(belief.members(), step);
                belief = belief.after(model.weigh(predicted, step, new Report(false)), 0);
            } else {
                belief = belief.after(step, surrogate, model);
            }
        }
        return belief.elbo();
    }

    private JumpSurrogate surrogate(double[] free) {
        DMatrixRMaj switching = transition.chain().probabilities().copy();
        IntStream.range(0, switching.numRows)
                .forEach(j -> switching.set(j, j, switching.get(j, j) * Elementary.exp(free[LOG_STICKINESS])));
        CommonOps_DDRM.divideRows(CommonOps_DDRM.sumRows(switching, null).data, switching);
        return new JumpSurrogate(
                new MarkovChain(switching),
                IntStream.range(0, switching.numRows)
                        .mapToObj(j -> regime(transition.maps().get(j), model.observation(Step.typical(), j), free))
                        .toList());
    }

    /** The new state is the predicted one, plus a gain times the new residual, plus a second gain times the last residual. */
    private static JumpSurrogate.Regime regime(LinearMap dynamics, LinearMap observation, double[] free) {
        DMatrixRMaj f = dynamics.matrix();
        DMatrixRMaj h = observation.matrix();
        DMatrixRMaj carriedDoubt = Matrices.sandwich(f, settled(dynamics, observation));
        DMatrixRMaj doubt =
                CommonOps_DDRM.add(dynamics.noise().matrix(), free[DOUBT] * free[DOUBT], carriedDoubt, null);
        DMatrixRMaj gain = Conditioning.of(doubt, observation).gain();
        DMatrixRMaj kept = Matrices.minus(CommonOps_DDRM.identity(f.numRows), Matrices.times(gain, h));
        DMatrixRMaj second = Matrices.scaled(free[CORRECTION_BY_LAST], Matrices.times(kept, Matrices.times(f, gain)));
        LinearMap move = new LinearMap(
                Matrices.minus(Matrices.times(kept, f), Matrices.times(second, h)),
                Matrices.minus(
                        Matrices.times(kept, dynamics.offset()),
                        Matrices.times(Matrices.plus(gain, second), observation.offset())),
                symmetric(Matrices.scaled(
                        Elementary.exp(free[LOG_STATE_NOISE]),
                        Conditioning.of(dynamics.noise().matrix(), observation).posterior())));
        return new JumpSurrogate.Regime(
                prediction(dynamics, observation, free), move, CommonOps_DDRM.concatColumnsMulti(gain, second));
    }

    /** Takes the last state to be the smallest that explains the last observation. */
    private static LinearMap prediction(LinearMap dynamics, LinearMap observation, double[] free) {
        DMatrixRMaj h = observation.matrix();
        DMatrixRMaj inverse = new Covariance(Matrices.times(h, Matrices.transpose(h))).divide(Matrices.transpose(h));
        DMatrixRMaj slope = Matrices.times(h, Matrices.times(dynamics.matrix(), inverse));
        Gaussian step = observation.apply(
                new Gaussian(dynamics.offset(), dynamics.noise().matrix()));
        return new LinearMap(
                slope,
                Matrices.minus(step.mean(), Matrices.times(slope, observation.offset())),
                symmetric(CommonOps_DDRM.add(
                        Elementary.exp(free[LOG_PREDICTION_NOISE]),
                        step.covariance(),
                        free[LAST_NOISE] * free[LAST_NOISE],
                        Matrices.sandwich(slope, observation.noise().matrix()),
                        null)));
    }

    /** The covariance of a Kalman filter that stays in one regime. */
    private static DMatrixRMaj settled(LinearMap dynamics, LinearMap observation) {
        DMatrixRMaj covariance = dynamics.matrix().createLike();
        for (int t = 0; t < SETTLING_STEPS; t++) {
            DMatrixRMaj carried = Matrices.sandwich(dynamics.matrix(), covariance);
            DMatrixRMaj predicted = Matrices.plus(carried, dynamics.noise().matrix());
            covariance = Conditioning.of(predicted, observation).posterior();
        }
        return covariance;
    }

    private static Covariance symmetric(DMatrixRMaj nearly) {
        return new Covariance(CommonOps_DDRM.add(0.5, nearly, 0.5, Matrices.transpose(nearly), null));
    }
}
