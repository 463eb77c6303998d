package dev.undercurrent.filters.internal.filter.learning;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.particle.BackwardKernel;
import dev.undercurrent.filters.internal.filter.particle.Learner;
import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.filter.particle.ParticleFilterBuilder;
import dev.undercurrent.filters.internal.filter.smoothing.AdditiveStatistics;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.EmStep;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * Online EM (Cappé, 2011): PaRIS keeps a running average of the model's sufficient statistics, and after each tick the
 * parameters become those that would make that average most likely.
 */
public final class OnlineEm implements Learner {
    private static final String SECTION = "parameters";

    /** Parameters stay as they were given until the statistics have this many ticks behind them. */
    private static final int BURN_IN = 30;

    /** A decaying step starts no larger than this: averages over fewer ticks send the parameters astray. */
    private static final double MAX_DECAYING_STEP = 0.01;

    private final List<Parameter> learned;
    private final boolean timed;
    private final AdditiveStatistics statistics;
    private final LearningPause pause = new LearningPause();
    private final Rng random = new Rng(0);
    private ParametricModel current;
    private EmStep em;
    private long ticks;

    private OnlineEm(
            ParametricModel start, List<Parameter> learned, boolean timed, DoubleUnaryOperator stepSize, int size) {
        this.learned = learned;
        this.timed = timed;
        current = start;
        em = emStep(start.model(), timed).orElseThrow();
        statistics = new AdditiveStatistics(em.statistics(), 1, stepSize, size);
    }

    private static Optional<EmStep> emStep(Model model, boolean timed) {
        return model.find(Capability.ONLINE_EM).map(source -> source.step(timed));
    }

    /** Reads the section {@code learning}, and returns the factory of the builder's filters with a learner in each. */
    public static FilterFactory configure(FilterRequest request, Settings learning, ParticleFilterBuilder builder) {
        boolean timed = request.timed();
        EmStep em = emStep(request.model(), timed)
                .orElseThrow(() -> request.rule()
                        .error(
                                "learning",
                                "is set, but a " + request.modelType() + " model cannot learn online: use fit"));
        DoubleUnaryOperator stepSize = stepSize(learning);
        List<String> fixed = learning.find(RuleKeys.FIXED).orElse(List.of());
        for (String name : fixed) {
            if (!names(em.parameters()).contains(name)) {
                throw learning.error(
                        "fixed",
                        "has " + Words.quote(name) + ", but must name only parameters that are learned: "
                                + String.join(", ", names(em.parameters())));
            }
        }
        List<Parameter> learned = em.parameters().stream()
                .filter(parameter -> !fixed.contains(parameter.name()))
                .toList();
        ParametricModel given = request.parametric();
        given.leftOut().stream()
                .filter(parameter -> !learned.contains(parameter))
                .forEach(
                        parameter -> builder.note(
                                parameter.name()
                                        + " is neither given nor learned, so each series keeps the guess from its first values for good"));
        Function<ParametricModel, Filter> start = model ->
                builder.create(Optional.of(new OnlineEm(model, learned, timed, stepSize, builder.particles())));
        return builder.build(
                        () -> given.leftOut().isEmpty() ? start.apply(given) : new SelfStarting(given, start),
                        (long) Double.BYTES * em.statistics().size())
                .learning(names(learned));
    }

    private static List<String> names(List<Parameter> parameters) {
        return parameters.stream().map(Parameter::name).toList();
    }

    private static DoubleUnaryOperator stepSize(Settings learning) {
        if (learning.has(RuleKeys.STEP_SIZE)) {
            if (learning.has(RuleKeys.DECAY)) {
                throw learning.error("decay", "is set, and so is stepSize: give only one of them");
            }
            double constant = learning.get(RuleKeys.STEP_SIZE);
            return count -> constant;
        }
        double decay = learning.get(RuleKeys.DECAY);
        return count -> Math.min(MAX_DECAYING_STEP, Elementary.exp(-decay * Elementary.log(count)));
    }

    @Override
    public Model model() {
        return current.model();
    }

    @Override
    public void learn(Move move, Report report) {
        boolean learns = pause.admits(move.model(), move.step(), report);
        try (Scratch scratch = Scratch.open(move.to().size())) {
            int[][] draws = {scratch.indices(), scratch.indices()};
            random.reseed(move.step().seed(), Rng.Purpose.LEARNING);
            BackwardKernel.METROPOLIS.draw(move, random, draws);
            if (learns) {
                statistics.update(em.statistics(), move, draws);
            } else {
                statistics.carry(draws);
            }
        }
        if (learns && ++ticks > BURN_IN) {
            maximize(statistics.values(move.to()));
        }
        Map<String, Double> reported = new LinkedHashMap<>();
        learned.forEach(
                parameter -> reported.put(parameter.name(), current.values().number(parameter)));
        report.parameters = Report.Parameters.of(reported);
    }

    private void maximize(double[] averages) {
        double[] best = em.maximizer().apply(averages);
        ParameterVector values = current.values();
        for (int k = 0; k < best.length; k++) {
            Parameter parameter = em.parameters().get(k);
            if (learned.contains(parameter) && Double.isFinite(best[k])) {
                values = values.with(parameter, best[k]);
            }
        }
        moveTo(values);
    }

    private void moveTo(ParameterVector values) {
        current = current.at(values);
        em = emStep(current.model(), timed).orElseThrow();
    }

    @Override
    public void write(StateWriter out) {
        statistics.write(out);
        pause.write(out);
        out.section(SECTION, body -> {
            body.int64(ticks);
            current.values().write(body);
        });
    }

    @Override
    public void read(StateReader in) {
        statistics.read(in);
        readParameters(in);
    }

    @Override
    public void readResized(StateReader in, int storedSize, int[] chosen) {
        statistics.readResized(in, storedSize, chosen);
        readParameters(in);
    }

    /**
     * A stored value outranks the configuration's if it was learned, as the configuration gives only a start, or if the
     * configuration gives none. Any other parameter is the configuration's, so that a change to it takes effect.
     */
    private void readParameters(StateReader in) {
        pause.read(in);
        in.section(SECTION, body -> {
            ticks = body.int64();
            Set<String> wanted = new HashSet<>(names(learned));
            wanted.addAll(names(current.leftOut()));
            moveTo(current.values().withStored(body.sections(), wanted));
        });
    }

    /** The names of the parameters whose values are among the sections that a learner has just read. */
    static Set<String> storedNames(StateReader in) {
        StateReader body = in.section(SECTION);
        return body == null ? Set.of() : body.sections().keySet();
    }
}
