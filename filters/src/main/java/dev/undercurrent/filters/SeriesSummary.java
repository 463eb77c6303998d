package dev.undercurrent.filters;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a series has learned.
 *
 * @param steps the estimates that it has given
 * @param latest the time of the last of them
 * @param cadence the usual time between its ticks, once it has had two times
 * @param seasons the lengths of the seasons that {@code auto-level} has found, as day, week or year
 * @param parameters those that its filter learns as it runs, such as {@code noiseSd}
 */
public record SeriesSummary(
        long steps,
        Optional<Instant> latest,
        Optional<Duration> cadence,
        List<String> seasons,
        Map<String, Double> parameters) {}
