package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Tails;
import java.util.List;
import java.util.Optional;

/** A forecast with its tails, which its record holds among the observed values. */
public record FullForecast(Estimate.Forecast forecast, List<Tails> tails) {
    static Optional<FullForecast> of(Estimate estimate) {
        return estimate.forecast().map(forecast -> new FullForecast(forecast, estimate.forecastTails()));
    }
}
