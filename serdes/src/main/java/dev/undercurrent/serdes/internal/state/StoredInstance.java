package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.io.settings.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/**
 * A user's model that a rule was given as an instance. An instance cannot be stored, so the stored rule describes it, and
 * an instance of the same class from today's rules takes its place when that rule is read back.
 */
final class StoredInstance {
    private static final String MODEL = "model";
    private static final String TYPE = "type";
    private static final String KEY = "instanceOf";

    private StoredInstance() {}

    private static Optional<ParticleModel> of(Map<String, Object> settings) {
        return settings.get(MODEL) instanceof Map<?, ?> model && model.get(TYPE) instanceof ParticleModel instance
                ? Optional.of(instance)
                : Optional.empty();
    }

    /** A rule's settings, with a description in place of any instance. */
    static Map<String, Object> described(Rule rule) {
        Map<String, Object> settings = rule.settings();
        of(settings).ifPresent(instance -> {
            Map<String, Object> description = new TreeMap<>();
            description.put(KEY, instance.getClass().getName());
            description.put("components", rule.components());
            description.put("observationSize", rule.observationSize());
            description.put("inputSize", rule.inputSize());
            settings.put(MODEL, description);
        });
        return settings;
    }

    /** Stored settings, with an instance in place of any description. That of a rule with the same glob is preferred. */
    static Map<String, Object> resolved(Map<String, Object> stored, List<Rule> current) {
        if (!(stored.get(MODEL) instanceof Map<?, ?> model && model.containsKey(KEY))) {
            return stored;
        }
        ParticleModel instance = current.stream()
                .filter(rule -> described(rule).get(MODEL) instanceof Map<?, ?> own && describesTheSame(own, model))
                .map(Rule::settings)
                .min(Comparator.comparing(settings -> !Objects.equals(settings.get("match"), stored.get("match"))))
                .flatMap(StoredInstance::of)
                .orElseGet(() -> standIn(new Settings(model)));
        return Settings.with(stored, MODEL, Map.of(TYPE, instance));
    }

    /** Stored numbers are read back as text, so the two are compared as text. */
    private static boolean describesTheSame(Map<?, ?> first, Map<?, ?> second) {
        return first.toString().equals(second.toString());
    }

    private static ParticleModel standIn(Settings description) {
        return new StandIn(
                description.texts("components"),
                description.integer("observationSize", 1, Integer.MAX_VALUE, 1),
                description.integer("inputSize", 0, Integer.MAX_VALUE, 0));
    }

    /**
     * Takes the place of a model that no rule has any more, and does nothing. Such a series starts afresh under its new
     * rule, but first its stored ticks have to be replayed, for the count of its steps and for the ticks that it holds.
     */
    private record StandIn(List<String> components, int observationSize, int inputSize)
            implements ParticleModel.Stationary, ParticleModel.Timed {
        @Override
        public void initialize(double[] state, RandomGenerator random) {}

        @Override
        public void move(double[] state, Context step, RandomGenerator random) {}

        @Override
        public double logLikelihood(double[] state, double[] observation) {
            return 0;
        }

        @Override
        public double[] observe(double[] state, RandomGenerator random) {
            return new double[observationSize];
        }
    }
}
