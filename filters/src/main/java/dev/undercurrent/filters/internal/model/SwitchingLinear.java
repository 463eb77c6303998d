package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * A linear-Gaussian model whose matrices follow a hidden Markov chain. Each regime takes the keys of
 * {@code linear-gaussian}, and inherits those that it leaves out from the model.
 */
final class SwitchingLinear implements Model {
    private static final List<String> INHERITED = List.of(
            "transition",
            "transitionOffset",
            "processCovariance",
            "observation",
            "observationOffset",
            "noiseCovariance");

    private final List<String> components;
    private final SwitchingTransition prior;
    private final SwitchingTransition transition;
    private final Emission emission;
    private final boolean stable;

    SwitchingLinear(Settings settings) {
        List<LinearMap> dynamics = new ArrayList<>();
        List<LinearEmission> emissions = new ArrayList<>();
        for (Settings regime : settings.sections("regimes")) {
            Function<String, Settings> holder = key -> regime.has(key) || !settings.has(key) ? regime : settings;
            dynamics.add(LinearGaussian.dynamics(holder));
            emissions.add(new LinearEmission(
                    LinearGaussian.observation(holder, dynamics.get(0).size())));
            if (dynamics.get(dynamics.size() - 1).size() != dynamics.get(0).size()
                    || emissions.get(emissions.size() - 1).size()
                            != emissions.get(0).size()) {
                throw settings.error("regimes", "must all have states of one size, and observations of one size");
            }
        }
        INHERITED.forEach(settings::has);
        MarkovChain chain = MarkovChain.from(settings, "switching", dynamics.size());
        components = LinearGaussian.components(settings, dynamics.get(0).size());
        transition = new SwitchingTransition(chain, List.copyOf(dynamics));
        stable = dynamics.stream().allMatch(map -> LinearGaussian.limit(map).isPresent());
        prior = new SwitchingTransition(
                chain.settled(),
                dynamics.stream()
                        .map(map -> LinearGaussian.prior(settings, map))
                        .toList());
        emission = new SwitchingEmission(List.copyOf(emissions));
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        List<Parameter> parameters = new ArrayList<>(List.of(Parameter.ifGiven("switching", Domain.STOCHASTIC)));
        int regimes = settings.sections("regimes").size();
        for (int regime = -1; regime < regimes; regime++) {
            String prefix = regime < 0 ? "" : "regimes." + regime + ".";
            INHERITED.stream()
                    .filter(key -> !key.equals("observation"))
                    .forEach(key -> parameters.add(Parameter.ifGiven(
                            prefix + key, key.endsWith("Covariance") ? Domain.COVARIANCE : Domain.STRUCTURED)));
        }
        return parameters;
    }

    @Override
    public List<String> components() {
        return components;
    }

    @Override
    public int regimes() {
        return transition.maps().size();
    }

    @Override
    public Transition prior(Step step) {
        return prior;
    }

    @Override
    public Transition transition(Step step) {
        return transition;
    }

    @Override
    public Emission emission() {
        return emission;
    }

    @Override
    public Optional<Transition> stationaryLaw() {
        return Optional.<Transition>of(prior).filter(law -> stable);
    }
}
