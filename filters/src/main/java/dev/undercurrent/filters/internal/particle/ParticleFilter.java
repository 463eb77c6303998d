package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A cloud, the sampler that moves it on, and the observers that watch. */
final class ParticleFilter implements Filter {
    private final Sampler sampler;
    private final Observer[] observers;
    private final Cloud cloud;
    private final Move move;
    private final Calibration calibration = new Calibration();
    private Model model;

    ParticleFilter(Model model, int particles, Sampler sampler, Observer[] observers) {
        this.model = model;
        this.sampler = sampler;
        this.observers = observers;
        cloud = new Cloud(model.columns(), particles);
        move = new Move(cloud);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        try (Scratch scratch = Scratch.open(cloud.size())) {
            move.begin(step, model.arrival(step), scratch);
            double logPredictive = sampler.sample(model, move, scratch);
            double[] y = step.observation();
            if (y != null) {
                report.logPredictive = logPredictive;
                calibration.measure(model, move, y, report);
                if (!gate.test(report)) {
                    return false;
                }
            }
            describe(report);
            for (Observer observer : observers) {
                observer.observe(move, report);
            }
            cloud.become(move.to());
            tune();
            return true;
        } finally {
            cloud.lend(null);
        }
    }

    private void describe(Report report) {
        Cloud next = move.to();
        Summaries.describe(model, next.states(), next.weights(), report);
        report.ess = next.ess();
        report.resampled = move.parents() != null;
        report.lostTrack = next.ess() < Summaries.COLLAPSED_ESS;
    }

    private void tune() {
        for (Observer observer : observers) {
            model = observer.tune(model);
        }
    }

    @Override
    public void forecast(Step step, int steps, Report report) {
        Forecasts.simulate(model, cloud.states(), cloud.weights(), step, steps, report);
    }

    @Override
    public List<Report> hindsight() {
        return Arrays.stream(observers)
                .flatMap(observer -> observer.hindsight(cloud).stream())
                .toList();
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
        } else {
            int[] chosen = new int[cloud.size()];
            Resampling.SYSTEMATIC.draw(stored.weights(), new Rng(Arrays.hashCode(stored.logWeights())), chosen);
            Kernels.gather(stored.states(), chosen, cloud.states());
            Arrays.stream(observers).forEach(observer -> observer.readResized(sections, stored.size(), chosen));
        }
        tune();
    }

    @Override
    public List<double[]> drawPath(Rng random) {
        int last = Resampling.pick(cloud.weights(), random);
        List<double[]> path = new ArrayList<>(List.of(Kernels.row(cloud.states(), last)));
        Arrays.stream(observers).forEach(observer -> path.addAll(observer.drawPath(last, random)));
        Collections.reverse(path);
        return path;
    }
}
