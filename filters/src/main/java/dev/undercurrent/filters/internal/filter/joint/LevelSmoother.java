package dev.undercurrent.filters.internal.filter.joint;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** Keeps every step of a {@link JointBank}, and smooths each level backwards as a random walk (Rauch, Tung and Striebel, 1965). */
final class LevelSmoother implements Filter {
    /** A step that is this many standard deviations long was a jump, across which nothing is smoothed. */
    private static final double JUMP = 6;

    /** The levels after one step, and the variances of their moves into it. */
    private record Kept(List<Marginal> levels, List<Double> moves) {}

    private final JointBank bank;
    private final List<Kept> steps = new ArrayList<>();

    LevelSmoother(JointBank bank) {
        this.bank = bank;
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        if (!bank.advance(step, gate, report)) {
            return false;
        }
        steps.add(new Kept(
                List.of(report.state),
                Arrays.stream(bank.stepVariances())
                        .mapToObj(variance -> variance * step.elapsed())
                        .toList()));
        return true;
    }

    @Override
    public List<Report> smoothAll() {
        List<Report> smoothed = new ArrayList<>();
        Marginal[] later = steps.get(steps.size() - 1).levels.toArray(Marginal[]::new);
        for (int t = steps.size() - 2; t >= 0; t--) {
            Marginal[] own = new Marginal[later.length];
            for (int i = 0; i < own.length; i++) {
                own[i] = smooth(
                        steps.get(t).levels.get(i), steps.get(t + 1).moves.get(i), later[i]);
            }
            smoothed.add(Report.of(own, new double[0]));
            later = own;
        }
        return smoothed;
    }

    private static Marginal smooth(Marginal filtered, double move, Marginal later) {
        double variance = filtered.sd() * filtered.sd();
        double ahead = variance + move;
        double change = later.mean() - filtered.mean();
        if (Report.isUnknown(filtered) || change * change > JUMP * JUMP * ahead) {
            return filtered;
        }
        double gain = variance / ahead;
        return Report.normal(
                filtered.mean() + gain * change,
                Math.sqrt(variance * (1 - gain) + gain * gain * Math.min(ahead, later.sd() * later.sd())));
    }

    @Override
    public boolean reportsExpected() {
        return true;
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        bank.forecast(step, reports);
    }

    @Override
    public void write(StateWriter out) {
        bank.write(out);
    }

    @Override
    public void read(StateReader in) {
        bank.read(in);
    }
}
