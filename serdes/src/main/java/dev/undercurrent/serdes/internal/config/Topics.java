package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.internal.settings.Settings;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The {@code topics} section.
 *
 * @param partitions of each topic that has to be created
 * @param repartition the number of partitions that ticks are shuffled into by series, or 0 for no shuffle
 * @param formerInput the topic that the state was built from, where the input has moved on purpose
 */
public record Topics(
        String input, String output, String rejected, int partitions, int repartition, Optional<String> formerInput) {
    private static final Pattern NAME = Pattern.compile("(?!\\.\\.?$)[A-Za-z0-9._-]{1,249}");
    private static final int MAX_PARTITIONS = 10_000;

    static Topics from(Settings settings, boolean namedByField) {
        Set<String> taken = new HashSet<>();
        String input = name(settings, "input", "observations", taken);
        String output = name(settings, "output", "estimates", taken);
        String rejected = name(settings, "rejected", "rejected", taken);
        int partitions = settings.integer("partitions", 1, MAX_PARTITIONS, 4);
        return new Topics(
                input,
                output,
                rejected,
                partitions,
                settings.integer("repartition", namedByField ? 1 : 0, MAX_PARTITIONS, namedByField ? partitions : 0),
                settings.optionalText("formerInput"));
    }

    private static String name(Settings settings, String key, String fallback, Set<String> taken) {
        String name = settings.text(key, fallback);
        if (!NAME.matcher(name).matches()) {
            throw settings.wrong(key, "be a topic's name: up to 249 letters, digits, dots, hyphens and underscores");
        }
        if (!taken.add(name)) {
            throw settings.wrong(key, "differ from the other topics");
        }
        return name;
    }
}
