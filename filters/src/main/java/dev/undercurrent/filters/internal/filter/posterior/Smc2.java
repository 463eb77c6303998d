package dev.undercurrent.filters.internal.filter.posterior;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.StoredSteps;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.filter.estimate.EstimateShape;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A filter that does not know its model's parameters. It follows their posterior, and averages the state over it.
 *
 * <p>One sampler's moves would cost more at every tick. So a fresh one starts from the prior every half window and lives for a
 * whole one, and the older of the two reports. A fresh sampler takes the state at its start from the older one.
 */
public final class Smc2 implements Filter {
    /** Every particle's filter fills in a report for each step of a path, so no more steps than this are in memory at once. */
    private static final int FORECAST_BATCH = 500;

    /** A life of one window has about this many times the window's ticks in the histories that its resamplings filter again. */
    private static final double REFILTERED_WINDOWS = 2.3;

    /** Resampling keeps half the particles effective, so this few means that the moves have fallen far behind. */
    private static final double LEAST_EFFECTIVE_SHARE = 0.05;

    private static final int BYTES_PER_STEP = 400;
    private static final int BYTES_PER_PARTICLE = 1500;

    private final Smc2Setup setup;

    /** The steps of the older sampler. */
    private final List<Step> history = new ArrayList<>();

    private @Nullable ParameterSampler older;
    private @Nullable ParameterSampler younger;

    private Smc2(Smc2Setup setup) {
        this.setup = setup;
    }

    public static FilterFactory factory(Smc2Setup setup) {
        Smc2Settings settings = setup.settings();
        FilterFactory inner = setup.typical();
        long bytes = 2L * settings.particles() * (inner.bytes() + BYTES_PER_PARTICLE)
                + (long) BYTES_PER_STEP * settings.window();
        String cost = String.format(
                Locale.ROOT,
                "smc2 costs about %,.0f steps of its filter for each tick, and at most %,d",
                settings.particles() * (3 + 2 * REFILTERED_WINDOWS * settings.moves()),
                settings.mostSteps());
        List<String> names = setup.prior().names();
        return new FilterFactory(inner.family(), () -> new Smc2(setup), bytes)
                .withoutSums("smc2 would need the paths of every one of its filters")
                .switching(inner.regimes())
                .learning(names)
                .reporting(EstimateShape.marginals(EstimateFields.POSTERIOR.name(), names))
                .noting(List.of(cost));
    }

    private ParameterSampler older() {
        return Objects.requireNonNull(older);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        Rng random = new Rng(step.seed(), Rng.Purpose.LEARNING);
        ParameterSampler sampler = older == null ? ParameterSampler.begin(setup, null, random) : older;
        double[] y = step.observation();
        if (y != null) {
            // Every filter first only predicts, so that all use the observation or none does.
            sampler.ask(() -> new Report(report.full), (filter, own) -> filter.advance(step, any -> false, own))
                    .calibrate(y, report);
            if (!gate.test(report)) {
                return false;
            }
        }
        older = sampler;
        Step kept = step.copy();
        history.add(kept);
        ReportMixture reports = sampler.advance(kept, report.full);
        if (!sampler.alive()) {
            // A state that is no number makes the series start afresh.
            report.state = new Marginal[] {Report.normal(Double.NaN, Double.NaN)};
            return true;
        }
        if (y != null) {
            // A value that the state was centred on is no evidence, though its density serves to judge a restart.
            report.logPredictive =
                    setup.scores(step) || step.phase() == Step.Phase.RESTART ? reports.logPredictive() : Double.NaN;
        }
        describe(reports, report);
        sampler.renew(history, random);
        advanceYounger(kept, random);
        stagger(random);
        return true;
    }

    private void describe(ReportMixture reports, Report report) {
        double[] weights = older().weights();
        reports.weighing(weights).describe(report);
        report.ess = older().effectivePoints();
        double fewest = LEAST_EFFECTIVE_SHARE * setup.settings().particles();
        report.lostTrack |= report.ess < Math.max(Summaries.COLLAPSED_ESS, fewest);
        report.parameters =
                Report.Parameters.ofPosterior(Summaries.byName(setup.prior().names(), older().points(), weights));
    }

    private void advanceYounger(Step step, Rng random) {
        if (younger != null) {
            younger.advance(step, false);
            if (younger.alive()) {
                younger.renew(history, random);
            } else {
                younger = null;
            }
        }
    }

    /** Drops a sampler that has lived a whole window, and starts one when the older has lived half of one. */
    private void stagger(Rng random) {
        int window = setup.settings().window();
        if (older().steps() >= window) {
            older = younger != null ? younger : successor(random);
            younger = null;
            history.subList(0, history.size() - older.steps()).clear();
        }
        if (younger == null && older().steps() >= window / 2) {
            younger = successor(random);
        }
    }

    private ParameterSampler successor(Rng random) {
        return ParameterSampler.begin(setup, StateWriter.bytes(older().representative()::write), random);
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        for (int from = 0; from < reports.size(); from += FORECAST_BATCH) {
            older().forecast(step, reports.subList(from, Math.min(from + FORECAST_BATCH, reports.size())));
        }
    }

    /** The samplers go on with the restart in their history, so the posterior is given the steps on both sides of it. */
    @Override
    public boolean inheritParameters(Filter lost) {
        if (!(lost instanceof Smc2 other)) {
            return false;
        }
        history.addAll(other.history);
        older = other.older().restarted();
        younger = other.younger == null ? null : other.younger.restarted();
        return true;
    }

    /** Samplers are taken up again only under the same prior, model and sizes. */
    private String section() {
        return "smc2 " + setup.settings().particles() + " " + setup.settings().window() + " " + setup.identity();
    }

    /** Writes one particle's filter as the state, which a rule that does not learn can go on from, and the samplers after it. */
    @Override
    public void write(StateWriter out) {
        older().representative().write(out);
        out.section(section(), body -> {
            body.int32(history.size());
            // Each particle has given the steps its own key, which is no part of the state.
            history.forEach(step -> StoredSteps.write(step.at(0, step.number(), step.phase(), step.elapsed()), body));
            Stream.of(older, younger).filter(Objects::nonNull).forEach(sampler -> sampler.write(body));
        });
        StoredSteps.writeTicks(section(), history.stream(), out);
    }

    @Override
    public void read(StateReader in) {
        Filter typical = setup.typical().create();
        typical.read(in);
        StateReader body = in.section(section());
        if (body == null) {
            byte[] origin = StateWriter.bytes(typical::write);
            older = ParameterSampler.begin(setup, origin, new Rng(Arrays.hashCode(origin)));
            return;
        }
        for (int left = body.count(); left > 0; left--) {
            history.add(StoredSteps.read(body));
        }
        StoredSteps.readTicks(section(), history.stream(), in);
        older = ParameterSampler.read(setup, body);
        younger = body.hasMore() ? ParameterSampler.read(setup, body) : null;
    }
}
