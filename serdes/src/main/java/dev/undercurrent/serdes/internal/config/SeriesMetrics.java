package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;

/** The {@code metrics} section: which series have gauges of their own, and how many at most. */
public record SeriesMetrics(List<Glob> series, int maxSeries) {
    static SeriesMetrics from(Settings settings) {
        List<String> globs = settings.has("series") ? settings.texts("series") : List.of(settings.text("series", "*"));
        return new SeriesMetrics(
                globs.stream().map(Glob::new).toList(), settings.integer("maxSeries", 0, 100_000, 100));
    }

    public boolean includes(String name) {
        return series.stream().anyMatch(glob -> glob.matches(name));
    }
}
