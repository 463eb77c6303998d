package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A conditionally Gaussian observed Markov switching model, in the form (2.16) of Gorynin (2017). Given the regimes
 * at two consecutive steps, y′ is linear-Gaussian in y, and x′ in (x, y, y′). As y′ doesn't depend on x, the regimes
 * can be filtered on their own, and the moments of x follow exactly.
 *
 * @param distributions the stationary distribution of (x, y) in each regime
 * @param pairs the step from regime i to regime j, at i × regimes + j
 */
public record Cgomsm(
        int stateSize,
        int observationSize,
        List<Double> probabilities,
        List<Gaussian> distributions,
        List<Pair> pairs) {
    private static final int FORMAT = 1;
    private static final int MAX_REGIMES = 32;

    /**
     * One step between two regimes.
     *
     * @param probability of the second regime, given the first
     * @param observation y′ given y
     * @param state x′ given x, y and y′
     */
    public record Pair(double probability, LinearMap observation, LinearMap state) {}

    public static final FilterType TYPE =
            FilterType.of(Cgomsm::configure).withoutGaps("its regimes switch once a tick");

    private static FilterFactory configure(FilterRequest request) {
        Settings settings = request.filter();
        Model model = request.model();
        int lag = request.exactLag();
        if (!settings.has("parameters")) {
            Transition stationary = model.find(Capability.STATIONARY)
                    .filter(distribution -> model.inputSize() == 0)
                    .orElseThrow(() -> request.impossible("a stationary model to learn from. Use sir or apf"));
            Training training = Training.from(settings, MAX_REGIMES);
            request.rule().finish();
            settings.supply("parameters", training.learn(request, stationary).toSettings());
        }
        Cgomsm cgomsm = from(settings.section("parameters"), model.components().size(), model.observationSize());
        // Read even where they play no part, as they are stored beside the parameters that they gave.
        Training.from(settings, MAX_REGIMES);
        if (settings.integer("regimes", 1, MAX_REGIMES, cgomsm.regimes()) != cgomsm.regimes()) {
            throw settings.wrong("regimes", "be " + cgomsm.regimes() + ", as in the parameters, or be left out");
        }
        Branching branching = new Branching(cgomsm);
        long bytes = 8L
                * cgomsm.regimes()
                * ((1 + cgomsm.size()) * (1L + cgomsm.size()) + lag * (cgomsm.regimes() + 2L * cgomsm.stateSize));
        return new FilterFactory("cgomsm " + cgomsm.regimes(), () -> new CgomsmFilter(branching, lag), 256 + bytes)
                .withoutSums("the cgomsm filter predicts single values only")
                .smoothing(lag)
                .switching(cgomsm.regimes());
    }

    /** The settings of a filter that is learned from paths of states and observations, each as columns. */
    public static Map<String, Object> learn(
            Settings filter, List<double[][]> paths, int stateSize, long seed, Progress progress) {
        Training training = Training.from(filter, MAX_REGIMES);
        Cgomsm learned = training.learn(paths, stateSize, seed, progress)
                .orElseThrow(
                        () -> filter.error("type", "is cgomsm, which cannot learn from observations that never vary"));
        return Map.of("type", "cgomsm", "parameters", learned.toSettings());
    }

    int regimes() {
        return distributions.size();
    }

    /** The length of (x, y). */
    int size() {
        return stateSize + observationSize;
    }

    static Cgomsm from(Settings settings, int stateSize, int observationSize) {
        settings.version(FORMAT);
        List<Settings> regimes = settings.sections("regimes");
        if (regimes.size() > MAX_REGIMES) {
            throw settings.wrong("regimes", "list at most " + MAX_REGIMES);
        }
        int size = stateSize + observationSize;
        List<Gaussian> distributions = new ArrayList<>();
        List<Pair> pairs = new ArrayList<>();
        for (Settings regime : regimes) {
            distributions.add(new Gaussian(
                    Matrices.column(regime.vector("mean", size, Range.ANY)),
                    regime.covariance("covariance", size).matrix()));
            List<Settings> next = regime.sections("next");
            if (next.size() != regimes.size()) {
                throw regime.wrong("next", "list all " + regimes.size() + " regimes");
            }
            List<Double> probabilities = probabilities(regime, "next", next);
            for (int j = 0; j < next.size(); j++) {
                LinearMap observation =
                        regression(next.get(j).section("observation"), observationSize, observationSize);
                if (observation.noise().singular()) {
                    throw next.get(j)
                            .error("observation", "has a singular covariance, so observations have no density");
                }
                pairs.add(new Pair(
                        probabilities.get(j),
                        observation,
                        regression(next.get(j).section("state"), stateSize, size + observationSize)));
            }
        }
        return new Cgomsm(
                stateSize, observationSize, probabilities(settings, "regimes", regimes), distributions, pairs);
    }

    private static List<Double> probabilities(Settings parent, String key, List<Settings> items) {
        List<Double> probabilities = items.stream()
                .map(item -> item.number("probability", Range.between(0, 1)))
                .toList();
        if (Math.abs(probabilities.stream().mapToDouble(Double::doubleValue).sum() - 1) > 1e-6) {
            throw parent.error(key, "has probabilities that don't sum to 1");
        }
        return probabilities;
    }

    private static LinearMap regression(Settings settings, int outputs, int inputs) {
        return new LinearMap(
                settings.matrix("slope", outputs, inputs),
                Matrices.column(settings.vector("offset", outputs, Range.ANY)),
                settings.covariance("covariance", outputs));
    }

    /** The form that {@link #from} reads. */
    Map<String, Object> toSettings() {
        List<Object> regimes = new ArrayList<>();
        for (int i = 0; i < regimes(); i++) {
            List<Pair> leaving = pairs.subList(i * regimes(), (i + 1) * regimes());
            regimes.add(Map.of(
                    "probability", probabilities.get(i),
                    "mean", Matrices.toList(distributions.get(i).mean().data),
                    "covariance", Matrices.toLists(distributions.get(i).covariance()),
                    "next", leaving.stream().map(Cgomsm::toSettings).toList()));
        }
        return Map.of("version", FORMAT, "regimes", regimes);
    }

    private static Map<String, Object> toSettings(Pair pair) {
        return Map.of(
                "probability", pair.probability,
                "observation", pair.observation.toSettings("slope"),
                "state", pair.state.toSettings("slope"));
    }
}
