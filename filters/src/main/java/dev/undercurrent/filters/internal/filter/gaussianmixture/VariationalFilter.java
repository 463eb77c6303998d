package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/**
 * The variational jump filter. Its state and regimes are those of a {@link JumpSurrogate}. The model itself predicts each
 * observation from that state, for the likelihood and the PIT value, and takes any step beside a missing value.
 */
public final class VariationalFilter implements Filter {
    public static final FilterType TYPE = FilterType.of(VariationalFilter::configure)
            .withoutGaps("it is trained on single steps")
            .needing(
                    model -> KalmanUpdater.suits(model)
                            && model.regimes() > 0
                            && model.transition(Step.typical()).density().exists(),
                    "regimes that are each linear, with noise in every component, as switching-linear has");

    private static final String ROOTS = "roots";
    private static final String CAUTION =
            "switching-kalman is at least as accurate, and variational's intervals are too narrow where a reading is noisier than a step";

    /** The key of the weights that says which values of the model they are for. */
    private static final String MODEL = "model";

    private final KalmanUpdater model;
    private final JumpSurrogate surrogate;
    private JumpBelief belief;

    private VariationalFilter(Model model, JumpSurrogate surrogate) {
        this.model = new KalmanUpdater(model);
        this.surrogate = surrogate;
        belief = JumpBelief.start(model);
    }

    private static FilterFactory configure(FilterRequest request) {
        Model model = request.model();
        Settings settings = request.filter();
        request.noSmoothing();
        boolean trains = settings.flag("train", true);
        int identity = request.parametric().values().fingerprint();
        if (!settings.has("weights")) {
            request.rule().finish();
            Map<String, Object> weights =
                    JumpTraining.run(model, request.seed(), trains).toSettings();
            weights.put(MODEL, identity);
            settings.supply("weights", weights);
        }
        JumpSurrogate surrogate = JumpSurrogate.from(settings.section("weights"), model);
        if (settings.section("weights").whole(MODEL, Long.MIN_VALUE, Long.MAX_VALUE, identity) != identity) {
            throw settings.error(
                    "weights",
                    "were learned for a model with other values, whose state they would give: leave them out, or learn them again");
        }
        long size = model.components().size();
        long bytes = model.regimes() * (200 + 8 * size * (size + 1));
        return new FilterFactory("variational", () -> new VariationalFilter(model, surrogate), bytes)
                .switching(model.regimes())
                .reporting(List.of("elbo"))
                .noting(List.of(CAUTION));
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        List<Hypothesis> branches = model.predict(belief.members(), step);
        boolean observed = step.observation() != null;
        if (observed) {
            branches = model.weigh(branches, step, report);
            if (!gate.test(report)) {
                return false;
            }
        }
        belief = JumpBelief.suits(step)
                ? belief.after(step, surrogate, model)
                : belief.after(branches, observed ? report.logPredictive : 0);
        Hypothesis.describe(belief.members(), model.model().regimes(), report);
        report.elbo = OptionalDouble.of(belief.elbo());
        return true;
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        model.forecast(belief.members(), step, reports);
    }

    @Override
    public void write(StateWriter out) {
        Hypothesis.write(belief.members(), out);
        out.doubles(belief.costs());
        out.section(ROOTS, body -> Hypothesis.writeRoots(belief.members(), body));
    }

    @Override
    public void read(StateReader in) {
        List<Hypothesis> members =
                Hypothesis.read(in, model.model().components().size());
        double[] costs = in.doubles(new double[model.model().regimes()]);
        belief = new JumpBelief(Hypothesis.withStoredRoots(members, in.section(ROOTS)), costs);
    }
}
