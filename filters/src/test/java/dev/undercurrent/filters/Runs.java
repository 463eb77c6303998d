package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.fit.FitOptions;
import dev.undercurrent.filters.internal.fit.Fits;
import dev.undercurrent.filters.internal.fit.Fitted;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.yaml.snakeyaml.Yaml;

/** Rules from YAML, simulated data, and whole runs. */
public final class Runs {
    /** Simulated values, and the states behind them. */
    public record Sample(List<double[]> values, List<double[]> states, List<Integer> regimes, List<Tick> ticks) {}

    private Runs() {}

    /** A rule from the inside of a flow mapping. */
    public static Rule rule(String... entries) {
        return Rule.of(settings(entries));
    }

    public static Map<String, Object> settings(String... entries) {
        return new Yaml().load("{" + String.join(", ", entries) + "}");
    }

    public static History history(CompiledRule rule, List<Tick> ticks) {
        History history = new History("a", rule, "tick");
        IntStream.range(0, ticks.size())
                .forEach(t -> assertThat(history.accept(ticks.get(t), t)).isEmpty());
        return history;
    }

    /** Estimates given the whole sample, as the {@code smooth} command makes them. */
    public static List<Estimate> smooth(Rule rule, Sample sample) {
        return SmoothedSeries.of("a", rule, sample.ticks).estimates();
    }

    public static Fitted fit(String model, Sample sample, int draws, String... fixed) {
        return Fits.all(
                        RuleDefinition.of(settings(model)),
                        List.of(history(Fits.forReading(RuleDefinition.of(settings(model))), sample.ticks)),
                        new FitOptions(Set.of(fixed), draws, false, false, Progress.SILENT))
                .get(0);
    }

    public static Rule fitted(Fitted fit, String... more) {
        Map<String, Object> settings = settings(more);
        settings.put(fit.section(), fit.settings());
        return Rule.of(settings);
    }

    /** The share of steps whose likeliest regime is not the true one. */
    public static double misclassified(List<Estimate> estimates, Sample sample) {
        return mean(
                estimates.size(),
                t -> estimates.get(t).regimes()[sample.regimes.get(t)]
                                < Arrays.stream(estimates.get(t).regimes())
                                        .max()
                                        .orElseThrow()
                        ? 1
                        : 0);
    }

    /** Prints a figure that the manual quotes. */
    public static void figure(String format, Object... arguments) {
        System.out.println("FIGURE " + String.format(Locale.ROOT, format, arguments));
    }

    public static Sample simulate(String model, int steps, long seed) {
        Simulator simulator = new Simulator(rule(model), "truth", seed);
        Sample sample = new Sample(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int step = 0; step < steps; step++) {
            sample.values.add(simulator.next());
            sample.states.add(simulator.state());
            sample.regimes.add(simulator.regime().orElse(0));
            sample.ticks.add(Tick.of(last(sample.values)).drivenBy(simulator.inputs()));
        }
        return sample;
    }

    public static List<double[]> scalars(double... values) {
        return Arrays.stream(values).mapToObj(value -> new double[] {value}).toList();
    }

    public static List<Estimate> run(Rule rule, List<double[]> values) {
        return run(new Series("a", rule), values);
    }

    public static List<Estimate> run(Series series, List<double[]> values) {
        return feed(series, values.stream().map(Tick::of).toList());
    }

    /** Feeds ticks that must all be accepted. */
    public static List<Estimate> feed(Series series, List<Tick> ticks) {
        List<Estimate> estimates = new ArrayList<>();
        ticks.forEach(tick -> assertThat(series.accept(tick, estimates::add)).isEmpty());
        return estimates;
    }

    public static Marginal first(Estimate estimate) {
        return estimate.state().values().iterator().next();
    }

    public static Marginal firstSmoothed(Estimate estimate) {
        return estimate.smoothed().orElseThrow().state().values().iterator().next();
    }

    public static <T> T last(List<T> list) {
        return list.get(list.size() - 1);
    }

    public static double mean(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).average().orElseThrow();
    }

    public static double rms(int count, IntToDoubleFunction error) {
        return Math.sqrt(mean(count, index -> Math.pow(error.applyAsDouble(index), 2)));
    }

    /** The mean squared distance of the first component's estimates from the truth. */
    public static double squaredError(List<Estimate> estimates, Sample sample) {
        return mean(
                estimates.size(),
                t -> Math.pow(first(estimates.get(t)).mean() - sample.states.get(t)[0], 2));
    }

    public static double variance(int count, IntToDoubleFunction sample) {
        double[] values = IntStream.range(0, count).mapToDouble(sample).toArray();
        double mean = mean(count, index -> values[index]);
        return mean(count, index -> Math.pow(values[index] - mean, 2)) * count / (count - 1);
    }

    public static List<String> texts(List<Estimate> estimates) {
        return estimates.stream().map(Estimate::toString).toList();
    }

    /** The mean and the standard deviation agree to this share of the exact standard deviation. */
    public static void assertClose(Marginal found, Marginal exact, double tolerance) {
        assertThat(found.mean()).isCloseTo(exact.mean(), within(tolerance * exact.sd()));
        assertThat(found.sd()).isCloseTo(exact.sd(), within(tolerance * exact.sd()));
    }

    /** A series that is restored before each tick gives the same estimates as one that is not. */
    public static void assertRestores(Rule rule, List<Tick> ticks) {
        Series series = new Series("a", rule);
        List<Estimate> restored = new ArrayList<>();
        for (Tick tick : ticks) {
            series = Series.restore("a", rule, series.snapshot());
            restored.addAll(feed(series, List.of(tick)));
        }
        assertThat(restored).isNotEmpty().isEqualTo(feed(new Series("a", rule), ticks));
    }
}
