package dev.undercurrent.serdes.internal.config;

import static java.util.stream.Collectors.joining;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/**
 * The {@code topics} section.
 *
 * @param inputs the topics that are read; none if a pattern chooses them
 * @param partitions of each topic that has to be created
 * @param repartition the number of partitions that ticks are shuffled into by series, or 0 for no shuffle
 * @param partitioner the hash by which that shuffle places each series
 * @param formerInput the topic that the state was built from, where the input has moved on purpose
 */
public record Topics(
        List<String> inputs,
        Optional<Pattern> inputPattern,
        String output,
        String rejected,
        Optional<String> events,
        Optional<String> incidents,
        int partitions,
        int repartition,
        KeyHash partitioner,
        Optional<String> formerInput) {
    private static final Pattern NAME = Pattern.compile("(?!\\.\\.?$)[A-Za-z0-9._-]{1,249}");
    private static final int MAX_PARTITIONS = 10_000;

    /** Kafka's own topics, the registry's, and those of any Streams application. */
    private static final String INTERNAL = "__.*|_schemas|_confluent.*|.*-changelog|.*-repartition";

    static Topics from(Settings settings, InputMapping input, Assembly assembly) {
        Set<String> taken = new HashSet<>();
        List<String> inputs = inputs(settings, taken);
        String output = name(settings, "output", settings.text("output", "estimates"), taken);
        String rejected = name(settings, "rejected", settings.text("rejected", "rejected"), taken);
        Optional<String> events = settings.optionalText("events").map(given -> name(settings, "events", given, taken));
        Optional<String> incidents =
                settings.optionalText("incidents").map(given -> name(settings, "incidents", given, taken));
        int partitions = settings.integer("partitions", 1, MAX_PARTITIONS, 4);
        boolean mustShuffle = inputs.size() != 1 || input.names().namesSeries() || assembly.joins();
        if (assembly.joins() && settings.integer("repartition", 0, MAX_PARTITIONS, 1) == 0) {
            throw settings.wrong(
                    "repartition",
                    "be at least 1, as groups and windows with by bring series together from all partitions");
        }
        // A batch is shuffled too, so that its ticks need not all fit in one transaction's time.
        int repartition = settings.integer(
                "repartition", mustShuffle ? 1 : 0, MAX_PARTITIONS, mustShuffle || input.manyTicks() ? partitions : 0);
        if (repartition == 0 && settings.has("partitioner")) {
            throw settings.error(
                    "partitioner", "has no effect without topics.repartition, as the producers then place each series");
        }
        return new Topics(
                inputs,
                settings.optionalText("inputPattern").map(regex -> pattern(settings, regex, taken)),
                output,
                rejected,
                events,
                incidents,
                partitions,
                repartition,
                settings.has("partitioner") ? settings.choice("partitioner", KeyHash.MURMUR2) : KeyHash.MURMUR2,
                settings.optionalText("formerInput"));
    }

    private static List<String> inputs(Settings settings, Set<String> taken) {
        if (settings.has("inputPattern")) {
            if (settings.has("input")) {
                throw settings.error("inputPattern", "takes the place of topics.input: give one of the two");
            }
            return List.of();
        }
        List<String> inputs = settings.has("input") ? settings.texts("input") : List.of("observations");
        inputs.forEach(input -> name(settings, "input", input, taken));
        settings.record("input", inputs.size() == 1 ? inputs.get(0) : inputs);
        return inputs;
    }

    private static String name(Settings settings, String key, String name, Set<String> taken) {
        if (!NAME.matcher(name).matches()) {
            throw settings.wrong(key, "be a topic's name: up to 249 letters, digits, dots, hyphens and underscores");
        }
        if (!taken.add(name)) {
            throw settings.wrong(key, "differ from the other topics");
        }
        return name;
    }

    /** The user's pattern, less the topics that would feed the service its own records. */
    private static Pattern pattern(Settings settings, String regex, Set<String> own) {
        try {
            String excluded = own.stream().sorted().map(Pattern::quote).collect(joining("|", "", "|" + INTERNAL));
            return Pattern.compile("(?!(?:" + excluded + ")$)(?:" + Pattern.compile(regex) + ")");
        } catch (PatternSyntaxException e) {
            throw settings.wrong("inputPattern", "be a regular expression, such as 'site\\..*'");
        }
    }

    /** The topics that the service publishes to. */
    public List<String> outputs() {
        return Stream.of(Stream.of(output, rejected), events.stream(), incidents.stream())
                .flatMap(names -> names)
                .toList();
    }

    /** Whether events or incidents are published apart from their estimates. */
    public boolean hasPlaceForEvents() {
        return events.isPresent() || incidents.isPresent();
    }

    /** Whether the topic is one of the inputs. */
    public boolean reads(String topic) {
        return inputs.contains(topic)
                || inputPattern
                        .filter(pattern -> pattern.matcher(topic).matches())
                        .isPresent();
    }

    /** What messages call the inputs. */
    public String describeInputs() {
        return inputs.isEmpty() ? "the topics that match inputPattern" : String.join(", ", inputs);
    }
}
