package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.series.Glob;
import java.util.List;

/** The {@code metrics} section: which series have gauges of their own, and how many at most. */
public record SeriesMetrics(List<Glob> series, int maxSeries) {
    static SeriesMetrics from(Settings settings) {
        if (!settings.has("series")) {
            settings.supply("series", List.of("*"));
        }
        List<String> globs = settings.texts("series");
        return new SeriesMetrics(
                globs.stream().map(Glob::forNames).toList(), settings.integer("maxSeries", 0, 100_000, 100));
    }

    public boolean includes(String name) {
        return series.stream().anyMatch(glob -> glob.matches(name));
    }
}
