package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.serdes.internal.config.SeriesMetrics;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Gauges of the latest estimate, for a bounded number of chosen series. */
final class SeriesGauges {
    private static final class Shown {
        final Object owner;
        final List<Gauge> gauges = new ArrayList<>();
        volatile Estimate latest;
        final Set<String> components = new HashSet<>();
        boolean hasParameters;
        boolean hasExpectation;

        /** Whether a value was missing from its first tick, so that its state may yet gain that value's component. */
        boolean awaitsValues;

        Shown(Object owner, Estimate latest) {
            this.owner = owner;
            this.latest = latest;
        }
    }

    private final SeriesMetrics settings;
    private final Meters meters;
    private final Map<String, Shown> shown = new ConcurrentHashMap<>();

    SeriesGauges(SeriesMetrics settings, Meters meters) {
        this.settings = settings;
        this.meters = meters;
    }

    /** {@code owner} is the task that has the series. */
    void show(Object owner, Estimate estimate) {
        Shown series = shown.get(estimate.series());
        if (series != null) {
            series.latest = estimate;
            if (series.components.size() < estimate.observed().length && series.awaitsValues) {
                addComponents(series);
            }
            if (!series.hasParameters && !estimate.parameters().isEmpty()) {
                addParameters(series);
            }
            if (!series.hasExpectation && !estimate.expected().isEmpty()) {
                addExpectation(series);
            }
        } else if (shown.size() < settings.maxSeries()
                && estimate.observed().length > 0
                && settings.includes(estimate.series())) {
            add(owner, estimate);
        }
    }

    private synchronized void add(Object owner, Estimate first) {
        if (shown.size() >= settings.maxSeries() || first.state().isEmpty()) {
            return;
        }
        Shown series = new Shown(owner, first);
        Tags name = Tags.of("series", first.series());
        addComponents(series);
        series.awaitsValues = Arrays.stream(first.observed()).anyMatch(Double::isNaN);
        for (int index = 0; index < first.observed().length; index++) {
            Tags tags = name.and("index", String.valueOf(index));
            gauge(series, "observed", "Latest observation", tags, element(index, Estimate::observed));
            gauge(series, "pit", "PIT value of the latest observation", tags, element(index, Estimate::pit));
        }
        if (first.ess().isPresent()) {
            gauge(
                    series,
                    "ess",
                    "Effective number of particles",
                    name,
                    latest -> latest.ess().orElse(Double.NaN));
        }
        gauge(series, "lost.track", "1 if the filter has lost the signal", name, latest -> latest.lostTrack() ? 1 : 0);
        shown.put(first.series(), series);
    }

    private synchronized void addComponents(Shown series) {
        Tags name = Tags.of("series", series.latest.series());
        series.latest.state().forEach((component, marginal) -> {
            if (!series.components.add(component)) {
                return;
            }
            Tags tags = name.and("component", component);
            gauge(series, "mean", "Posterior mean", tags, part(component, Marginal::mean));
            gauge(series, "lower", "Lower end of the 95% interval", tags, part(component, Marginal::lower));
            gauge(series, "upper", "Upper end of the 95% interval", tags, part(component, Marginal::upper));
            if (marginal.mcError().isPresent()) {
                gauge(
                        series,
                        "mc.error",
                        "Monte Carlo standard error of the mean",
                        tags,
                        part(component, m -> m.mcError().orElse(Double.NaN)));
            }
        });
    }

    /** A series reports what it learns only once it has begun to. */
    private synchronized void addParameters(Shown series) {
        series.hasParameters = true;
        Tags name = Tags.of("series", series.latest.series());
        for (String key : series.latest.parameters().keySet()) {
            gauge(
                    series,
                    "parameter",
                    "A parameter that the series has learned",
                    name.and("name", key),
                    latest -> latest.parameters().getOrDefault(key, Double.NaN));
        }
    }

    private synchronized void addExpectation(Shown series) {
        series.hasExpectation = true;
        Tags name = Tags.of("series", series.latest.series());
        String interval = "the 95% interval that was predicted for the latest observation";
        for (int index = 0; index < series.latest.expected().size(); index++) {
            Tags tags = name.and("index", String.valueOf(index));
            gauge(series, "expected.lower", "Lower end of " + interval, tags, expected(index, Marginal::lower));
            gauge(series, "expected.upper", "Upper end of " + interval, tags, expected(index, Marginal::upper));
        }
        gauge(
                series,
                "surprise",
                "Surprise of the latest observation",
                name,
                latest -> latest.surprise().orElse(Double.NaN));
    }

    private static ToDoubleFunction<Estimate> expected(int index, ToDoubleFunction<Marginal> part) {
        return estimate -> index < estimate.expected().size()
                ? part.applyAsDouble(estimate.expected().get(index))
                : Double.NaN;
    }

    private static ToDoubleFunction<Estimate> part(String component, ToDoubleFunction<Marginal> part) {
        return estimate -> {
            Marginal marginal = estimate.state().get(component);
            return marginal == null ? Double.NaN : part.applyAsDouble(marginal);
        };
    }

    private static ToDoubleFunction<Estimate> element(int index, Function<Estimate, double[]> vector) {
        return estimate -> index < vector.apply(estimate).length ? vector.apply(estimate)[index] : Double.NaN;
    }

    private void gauge(Shown series, String name, String description, Tags tags, ToDoubleFunction<Estimate> value) {
        series.gauges.add(meters.gauge("series." + name, description, tags, () -> value.applyAsDouble(series.latest)));
    }

    synchronized void remove(String name) {
        Shown series = shown.remove(name);
        if (series != null) {
            series.gauges.forEach(meters.registry()::remove);
        }
    }

    synchronized void removeAll(Object owner) {
        shown.forEach((name, series) -> {
            if (series.owner.equals(owner)) {
                remove(name);
            }
        });
    }
}
