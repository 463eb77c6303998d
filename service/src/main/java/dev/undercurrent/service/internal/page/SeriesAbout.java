package dev.undercurrent.service.internal.page;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.format.Tree;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the charts need to know of a series that its estimates do not say. */
public record SeriesAbout(Configuration configuration, Supplier<Rules> rules) {
    /** Components that are in the observations' own units. */
    private static final Set<String> LEVELS = Set.of("level", "signal");

    Map<String, Object> of(String series) {
        Map<String, Object> about = new LinkedHashMap<>();
        about.put("transform", rules.get().transformOf(series));
        about.put("values", configuration.valueNames(series));
        rules.get().find(series).ifPresent(rule -> {
            Map<String, Object> settings = rule.settings();
            about.put(
                    "readings",
                    IntStream.range(0, rule.observationSize())
                            .mapToObj(index -> componentRead(rule, settings.get("model"), index))
                            .toList());
            rule.interval().ifPresent(interval -> about.put("interval", Durations.format(interval)));
            addBounds(settings.get("events"), rule, about);
        });
        return about;
    }

    /** The component of which a value is a reading, so that both belong on one chart; empty if it has none. */
    private static String componentRead(Rule rule, @Nullable Object model, int index) {
        List<String> components = rule.components();
        if (Tree.field(model, "observation") instanceof List<?> matrix
                && index < matrix.size()
                && matrix.get(index) instanceof List<?> row) {
            int[] used = IntStream.range(0, row.size())
                    .filter(c -> !(row.get(c) instanceof Number weight) || weight.doubleValue() != 0)
                    .toArray();
            return used.length == 1 && row.get(used[0]) instanceof Number weight && weight.doubleValue() == 1
                    ? components.get(used[0])
                    : "";
        }
        boolean oneForEach = Set.of("position", "auto-joint").contains(String.valueOf(Tree.field(model, "type")));
        return oneForEach || (rule.observationSize() == 1 && LEVELS.contains(components.get(0)))
                ? components.get(index)
                : "";
    }

    private static void addBounds(@Nullable Object events, Rule rule, Map<String, Object> about) {
        Map<String, Object> bounds = new LinkedHashMap<>();
        for (String side : List.of("above", "below")) {
            Optional.ofNullable(Tree.field(events, side)).ifPresent(bound -> bounds.put(side, bound));
        }
        if (!bounds.isEmpty()) {
            bounds.put(
                    "component",
                    requireNonNullElse(
                            Tree.field(events, "component"), rule.components().get(0)));
            Durations.parse(String.valueOf(Tree.field(events, "within")))
                    .ifPresent(within -> bounds.put("withinSeconds", Durations.seconds(within)));
            about.put("bounds", bounds);
        }
    }

    /** The zone in which a date with no time of day was read. */
    String zone() {
        return configuration.input().zone().equals(ZoneOffset.UTC)
                ? "UTC"
                : configuration.input().zone().getId();
    }
}
