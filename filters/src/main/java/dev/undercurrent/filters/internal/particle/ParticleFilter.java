package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Guide;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Proposal;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The bootstrap (SIR), guided and auxiliary particle filters, which differ only in what they see of the observation. */
final class ParticleFilter implements Filter {
    /** With fewer effective particles than this, the cloud is one point and says nothing about its own error. */
    private static final double COLLAPSED_ESS = 2;

    private final Design design;
    private final Model model;
    private final @Nullable Guide guide;
    private final Observer[] observers;
    private final Cloud cloud;
    private final Move move;
    private final Calibration calibration;
    private final Rng random = new Rng(0);

    ParticleFilter(Design design, Observer[] observers) {
        this.design = design;
        this.observers = observers;
        model = design.model();
        guide = design.guided() ? model.guide().orElse(null) : null;
        cloud = new Cloud(model.columns(), design.particles());
        move = new Move(cloud);
        calibration = new Calibration(model);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        try (Scratch scratch = Scratch.open(cloud.size())) {
            random.reseed(step.seed(), Rng.Purpose.FILTER);
            move.begin(step, model.arrival(step), scratch);
            double[] y = step.observation();
            Proposal proposal = y == null ? null : propose(y, scratch);

            double[] priorLogWeights = select(proposal, scratch);
            moveAndWeigh(proposal, y);
            Kernels.addScaled(priorLogWeights, 1, move.to().logWeights());
            double logPredictive = move.to().reweigh();

            if (y != null) {
                report.logPredictive = logPredictive;
                calibration.measure(move, proposal == null, y, report);
                if (!gate.test(report)) {
                    return false;
                }
            }
            describe(report);
            for (Observer observer : observers) {
                observer.observe(move, report);
            }
            cloud.become(move.to());
            return true;
        }
    }

    /** Null if particles are to move by the transition alone, with no look-ahead. */
    private @Nullable Proposal propose(double[] y, Scratch scratch) {
        Proposal proposal = guide == null ? null : guide.propose(move.transition(), move.law(), y, scratch);
        return proposal == null && design.lookAhead() && !move.step().first()
                ? new PilotProposal(move, model.emission(), y, random, scratch)
                : proposal;
    }

    /**
     * Resamples if the weights call for it. Returns the children's log-weights before they move, scaled so that the
     * weights sum to the predictive density afterwards.
     */
    private double[] select(@Nullable Proposal proposal, Scratch scratch) {
        double[] logWeights = scratch.column();
        Kernels.affine(cloud.logWeights(), 1, -cloud.logTotal(), logWeights);
        if (move.step().first()) {
            return logWeights;
        }
        double logShare = -Kernels.log(cloud.size());
        if (proposal != null && design.lookAhead()) {
            double[] lookAhead = proposal.lookAhead();
            double[] weights = scratch.column();
            Kernels.copy(lookAhead, weights);
            Kernels.addScaled(logWeights, 1, weights);
            double logTotal = Kernels.normalize(weights, weights);
            if (Double.isFinite(logTotal) && design.resamplesAt(1 / Kernels.dot(weights, weights))) {
                Kernels.gather(lookAhead, resample(weights, scratch), logWeights);
                Kernels.affine(logWeights, -1, logTotal + logShare, logWeights);
            }
        } else if (design.resamplesAt(cloud.ess())) {
            resample(cloud.weights(), scratch);
            Arrays.fill(logWeights, logShare);
        }
        return logWeights;
    }

    private int[] resample(double[] weights, Scratch scratch) {
        int[] parents = scratch.indices();
        design.resampling().draw(weights, random, parents);
        move.resample(weights, parents, scratch);
        return parents;
    }

    private void moveAndWeigh(@Nullable Proposal proposal, double @Nullable [] y) {
        Cloud next = move.to();
        if (proposal != null) {
            proposal.draw(move.parents(), random, next.states(), next.logWeights());
            return;
        }
        move.transition().draw(move.parentLaw(), random, next.states());
        if (y == null) {
            Arrays.fill(next.logWeights(), 0);
        } else {
            model.emission().logLikelihood(next.states(), y, next.logWeights());
        }
    }

    private void describe(Report report) {
        Cloud next = move.to();
        int components = model.components().size();
        report.state = Summaries.marginals(next.states(), components, next.weights(), report.full);
        report.ess = next.ess();
        report.resampled = move.parents() != null;
        report.lostTrack = next.ess() < COLLAPSED_ESS;
        if (model.regimes() > 0) {
            report.regimes = Summaries.shares(next.states()[components], model.regimes(), next.weights());
        }
    }

    @Override
    public void write(StateWriter out) {
        cloud.write(out);
        for (Observer observer : observers) {
            observer.write(out);
        }
    }

    @Override
    public void read(StateReader in) {
        Cloud stored = Cloud.read(in, model.columns());
        Map<String, StateReader> sections = in.sections();
        if (stored.size() == cloud.size()) {
            cloud.become(stored);
            Arrays.stream(observers).forEach(observer -> observer.read(sections));
            return;
        }
        int[] chosen = new int[cloud.size()];
        Resampling.SYSTEMATIC.draw(stored.weights(), new Rng(Arrays.hashCode(stored.logWeights())), chosen);
        Kernels.gather(stored.states(), chosen, cloud.states());
        Arrays.stream(observers).forEach(observer -> observer.readResized(sections, stored.size(), chosen));
    }
}
