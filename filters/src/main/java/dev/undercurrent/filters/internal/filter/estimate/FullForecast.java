package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.ForecastStep;
import dev.undercurrent.filters.ForecastValue;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.OriginalUnits;
import dev.undercurrent.filters.Tails;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * A forecast with all that its record holds besides, whether it is an estimate's or a step of a path.
 *
 * @param tails those of each observed value, or none
 * @param originals each observed value in the units of the ticks, or none
 * @param shortfall the expected shortfall of each observed value by probability, or none
 */
public record FullForecast(
        Estimate.Forecast forecast,
        List<Tails> tails,
        Optional<Instant> time,
        List<OriginalUnits> originals,
        List<Map<Double, Double>> shortfall)
        implements ForecastStep {
    static final Tails NO_TAILS = new Tails(Map.of(), OptionalDouble.empty(), OptionalDouble.empty());

    private record Value(
            Marginal marginal, Tails tails, Optional<OriginalUnits> original, Map<Double, Double> shortfall)
            implements ForecastValue {}

    /** A record cannot tell an empty shortfall from none, so neither does this. */
    public FullForecast {
        shortfall = shortfall.stream().allMatch(Map::isEmpty) ? List.of() : shortfall;
    }

    static Optional<FullForecast> of(Estimate estimate) {
        return estimate.forecast()
                .map(forecast -> new FullForecast(
                        forecast,
                        estimate.forecastTails(),
                        estimate.forecastTime(),
                        estimate.forecastOriginal(),
                        estimate.forecastShortfall()));
    }

    @Override
    public int ahead() {
        return forecast.steps();
    }

    @Override
    public Map<String, Marginal> state() {
        return forecast.state();
    }

    @Override
    public List<ForecastValue> values() {
        return IntStream.range(0, forecast.observed().size())
                .<ForecastValue>mapToObj(c -> new Value(
                        forecast.observed().get(c),
                        c < tails.size() ? tails.get(c) : NO_TAILS,
                        c < originals.size() ? Optional.of(originals.get(c)) : Optional.empty(),
                        c < shortfall.size() ? shortfall.get(c) : Map.of()))
                .toList();
    }
}
