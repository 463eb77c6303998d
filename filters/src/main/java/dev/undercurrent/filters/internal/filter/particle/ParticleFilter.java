package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A filter whose belief is a {@link Cloud} of weighted particles. At each step a {@link Sampler} selects, moves and weighs them, each
 * {@link Observer} adds Monte Carlo errors or smoothed statistics to the report, and any {@link Learner} updates the parameters.
 */
final class ParticleFilter implements Filter {
    private final Model given;
    private final Sampler sampler;
    /** Null if no step is to be redone. */
    private final @Nullable Drift drift;

    private final Observer[] observers;
    private final Optional<Learner> learner;
    private final Cloud cloud;
    private final Move move;
    private final Prediction prediction;

    ParticleFilter(
            Model model,
            int particles,
            Sampler sampler,
            boolean rescues,
            Observer[] observers,
            Optional<Learner> learner) {
        given = model;
        this.sampler = sampler;
        drift = rescues && particles >= Rescue.MIN_PARTICLES && model.has(Capability.UNCONSTRAINED)
                ? new Drift(model.freeComponents())
                : null;
        this.observers = observers;
        this.learner = learner;
        cloud = new Cloud(model.columns(), particles);
        move = new Move(model, cloud);
        prediction = new Prediction(move);
    }

    private Model model() {
        return learner.isPresent() ? learner.get().model() : given;
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        try (Scratch scratch = Scratch.open(cloud.size())) {
            move.begin(model(), step, scratch);
            double logPredictive = sampler.sample(move, scratch);
            if (step.observation() != null) {
                report.logPredictive = logPredictive;
                prediction.calibrate(report);
                if (!gate.test(report)) {
                    return false;
                }
                if (drift != null) {
                    Rescue.ifNeeded(move, drift, report, scratch);
                }
            }
            describe(report);
            for (Observer observer : observers) {
                observer.observe(move, report);
            }
            if (learner.isPresent()) {
                learner.get().learn(move, report);
            }
            cloud.become(move.to(), scratch);
            return true;
        } finally {
            cloud.lend(null);
        }
    }

    private void describe(Report report) {
        Cloud next = move.to();
        Summaries.describe(move.model(), next.states(), next.weights(), report);

        report.resampled = move.parents() != null;
        Rescued rescued = move.rescued();
        report.ess = rescued != null ? Math.max(1, rescued.survivors()) : next.ess();
        report.lostTrack = rescued != null ? rescued.far() : move.survivors() < Summaries.COLLAPSED_ESS;
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        Forecasts.fromParticles(model(), cloud.states(), cloud.weights(), step, reports);
    }

    @Override
    public List<Report> smoothAll() {
        return Arrays.stream(observers)
                .flatMap(each -> each.smoothAll(cloud).stream())
                .toList();
    }

    @Override
    public List<double[]> drawPath(Rng random) {
        int last = Resampling.pick(cloud.weights(), random);
        List<double[]> path = new ArrayList<>(List.of(Kernels.row(cloud.states(), last)));
        Arrays.stream(observers).forEach(each -> path.addAll(each.drawPath(last, random)));
        Collections.reverse(path);
        return path;
    }

    private Stream<ParticleState> parts() {
        return Stream.concat(Arrays.stream(observers), learner.stream());
    }

    @Override
    public void write(StateWriter out) {
        cloud.write(out);
        parts().forEach(part -> part.write(out));
        if (drift != null) {
            drift.write(out);
        }
    }

    @Override
    public void read(StateReader in) {
        Cloud stored = Cloud.read(in, given.columns());
        if (drift != null) {
            drift.read(in);
        }
        if (stored.size() == cloud.size()) {
            try (Scratch scratch = Scratch.open(cloud.size())) {
                cloud.become(stored, scratch);
            }
            parts().forEach(part -> part.read(in));
        } else {
            int[] chosen = new int[cloud.size()];
            Resampling.SYSTEMATIC.draw(stored.weights(), new Rng(Arrays.hashCode(stored.logWeights())), chosen);
            Kernels.gather(stored.states(), chosen, cloud.states());
            parts().forEach(part -> part.readResized(in, stored.size(), chosen));
        }
    }

    @Override
    public boolean inheritParameters(Filter lost) {
        if (learner.isEmpty() || !(lost instanceof ParticleFilter other)) {
            return false;
        }
        byte[] learned = StateWriter.bytes(other.learner.orElseThrow()::write);
        int[] chosen = new int[cloud.size()];
        Resampling.SYSTEMATIC.draw(other.cloud.weights(), new Rng(0), chosen);
        learner.get().readResized(new StateReader(learned), other.cloud.size(), chosen);
        return true;
    }
}
