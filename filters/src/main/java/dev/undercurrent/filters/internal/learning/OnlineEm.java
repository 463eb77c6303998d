package dev.undercurrent.filters.internal.learning;

import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.EmStep;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Models;
import dev.undercurrent.filters.internal.particle.Attachments;
import dev.undercurrent.filters.internal.particle.BackwardKernel;
import dev.undercurrent.filters.internal.particle.Move;
import dev.undercurrent.filters.internal.particle.Observer;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.filters.internal.smoothing.AdditiveStatistics;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;

/**
 * Online EM (Cappé, 2011): PaRIS keeps a running average of the model's sufficient statistics, and after each tick the
 * parameters become those that would make that average most likely.
 */
public final class OnlineEm implements Observer {
    private static final String SECTION = "parameters";

    /** Parameters stay as they were given until the statistics have this many ticks behind them. */
    private static final int BURN_IN = 30;

    /** A decaying step starts no larger than this: averages over fewer ticks send the parameters astray. */
    private static final double MAX_DECAYING_STEP = 0.01;

    private enum Type {
        ONLINE_EM
    }

    private final Map<String, Object> settings;
    private final List<String> keys;
    private final boolean timed;
    private final AdditiveStatistics statistics;
    private final Rng random = new Rng(0);
    private Model model;
    private EmStep em;
    private long ticks;

    private OnlineEm(
            Recipe recipe,
            Map<String, Object> modelSettings,
            List<String> keys,
            DoubleUnaryOperator stepSize,
            int size) {
        settings = new HashMap<>(modelSettings);
        this.keys = keys;
        timed = recipe.timed();
        model = recipe.model();
        em = model.learning(timed).orElseThrow();
        statistics = new AdditiveStatistics(em.statistics(), 1, stepSize, size);
    }

    /** Attaches a learner if the rule has {@code learning}. */
    public static void attach(Recipe recipe, Attachments attachments) {
        if (!recipe.rule().has("learning")) {
            return;
        }
        Settings learning = recipe.rule().section("learning");
        learning.choice("type", Type.ONLINE_EM);
        EmStep em = recipe.model()
                .learning(recipe.timed())
                .orElseThrow(() -> recipe.rule()
                        .error(
                                "learning",
                                "is set, but a " + recipe.modelType() + " model cannot learn online: use fit"));
        DoubleUnaryOperator stepSize = stepSize(learning);
        List<String> keys = new ArrayList<>(
                em.maximizer().apply(new double[em.statistics().size()]).keySet());
        List<String> fixed = learning.has("fixed") ? learning.texts("fixed") : List.of();
        if (!keys.containsAll(fixed)) {
            throw learning.wrong("fixed", "name only parameters that are learned: " + String.join(", ", keys));
        }
        keys.removeAll(fixed);
        Map<String, Object> modelSettings =
                Settings.copy(recipe.rule().section("model").effective());
        int size = attachments.particles();
        attachments.add(
                () -> new OnlineEm(recipe, modelSettings, keys, stepSize, size),
                8L * em.statistics().size());
        attachments.learns(keys);
    }

    private static DoubleUnaryOperator stepSize(Settings learning) {
        if (learning.has("stepSize")) {
            double constant = learning.number("stepSize", Range.between(1e-7, 0.1));
            return count -> constant;
        }
        double decay = learning.number("decay", Range.between(0.5, 1), 0.6);
        return count -> Math.min(MAX_DECAYING_STEP, Elementary.exp(-decay * Elementary.log(count)));
    }

    @Override
    public Model tune(Model current) {
        return model;
    }

    @Override
    public void observe(Move move, Report report) {
        try (Scratch scratch = Scratch.open(move.to().size())) {
            int[][] draws = {scratch.indices(), scratch.indices()};
            random.reseed(move.step().seed(), Rng.Purpose.LEARNING);
            BackwardKernel.METROPOLIS.draw(move, random, draws);
            statistics.update(em.statistics(), move, draws);
        }
        if (++ticks > BURN_IN) {
            Map<String, Double> best = em.maximizer().apply(statistics.values(move.to()));
            keys.stream()
                    .filter(key -> Double.isFinite(Objects.requireNonNull(best.get(key))))
                    .forEach(key -> settings.put(key, best.get(key)));
            rebuild();
        }
        report.parameters = new LinkedHashMap<>();
        keys.forEach(key -> report.parameters.put(key, value(key)));
    }

    private double value(String key) {
        return ((Number) Objects.requireNonNull(settings.get(key))).doubleValue();
    }

    private void rebuild() {
        model = Models.from(new Settings(settings));
        em = model.learning(timed).orElse(em);
    }

    @Override
    public void write(StateWriter out) {
        statistics.write(out);
        out.section(SECTION, body -> {
            body.int64(ticks);
            keys.forEach(key -> body.section(key, value -> value.real(value(key))));
        });
    }

    @Override
    public void read(Map<String, StateReader> sections) {
        statistics.read(sections);
        readParameters(sections);
    }

    @Override
    public void readResized(Map<String, StateReader> sections, int storedSize, int[] chosen) {
        statistics.readResized(sections, storedSize, chosen);
        readParameters(sections);
    }

    /** What was learned outranks the configuration, whose values are only a start. */
    private void readParameters(Map<String, StateReader> sections) {
        StateReader in = sections.get(SECTION);
        if (in != null) {
            ticks = in.int64();
            in.sections().forEach((key, value) -> {
                if (keys.contains(key)) {
                    settings.put(key, value.real());
                }
            });
            rebuild();
        }
    }
}
