package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A configuration file, validated. */
public final class Configuration {
    private final YamlFile file;
    private final Path folder;
    private final Settings settings;
    private final KafkaSettings kafka;
    private final InputMapping input;
    private final Topics topics;
    private final Capacity capacity;
    private final SeriesMetrics metrics;
    private final long seed;
    private final List<Map<String, @Nullable Object>> entries = new ArrayList<>();
    private @Nullable List<Rule> rules;

    private Configuration(YamlFile file, Path folder, Map<String, String> environment) {
        this.file = file;
        this.folder = folder;
        Variables variables = new Variables(environment, file);
        Map<String, @Nullable Object> root = new LinkedHashMap<>(file.root());
        kafka = new KafkaSettings(root.remove("kafka"), variables);
        root.replaceAll((key, value) -> variables.fillTree(value, key));
        settings = new Settings(root);
        try {
            settings.record("kafka", kafka.shown());
            input = InputMapping.from(settings.section("input"));
            topics = Topics.from(settings.section("topics"), input.series().isPresent());
            capacity = Capacity.from(settings.section("limits"));
            metrics = SeriesMetrics.from(settings.section("metrics"));
            seed = settings.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 0);
            if (settings.has("series")) {
                readEntries(root.get("series"));
            }
            settings.finish();
        } catch (SettingException e) {
            throw file.error(e.path(), e.problem());
        }
    }

    public static Configuration read(Path file) {
        return new Configuration(YamlFile.read(file), file.toAbsolutePath().resolveSibling(""), System.getenv());
    }

    /** A configuration from text, called {@code name} in messages. */
    public static Configuration parse(String name, String yaml, Map<String, String> environment) {
        return new Configuration(new YamlFile(name, yaml), Path.of(""), environment);
    }

    /** The defaults, with no rules. */
    public static Configuration defaults() {
        return parse("defaults", "{}", Map.of());
    }

    private void readEntries(@Nullable Object series) {
        if (!(series instanceof List<?> list) || !list.stream().allMatch(Map.class::isInstance)) {
            throw settings.wrong("series", "be a list of rules, each starting with a hyphen");
        }
        for (Object entry : list) {
            Map<String, @Nullable Object> keys = new LinkedHashMap<>();
            ((Map<?, ?>) entry).forEach((key, value) -> keys.put(String.valueOf(key), value));
            entries.add(keys);
        }
    }

    public KafkaSettings kafka() {
        return kafka;
    }

    public InputMapping input() {
        return input;
    }

    public Topics topics() {
        return topics;
    }

    public Capacity capacity() {
        return capacity;
    }

    public SeriesMetrics metrics() {
        return metrics;
    }

    public long seed() {
        return seed;
    }

    /** The rules. They are built on the first call, which may take seconds if a filter has to be learned. */
    public synchronized Rules rules(Progress progress) {
        if (entries.isEmpty()) {
            throw file.error(
                    "series",
                    "is missing: it must list at least one rule, such as - {match: \"*\", model: {type: local-level, processSd: 1, noiseSd: 1}}");
        }
        if (rules == null) {
            rules = IntStream.range(0, entries.size())
                    .mapToObj(index -> rule(index, progress))
                    .toList();
        }
        return new Rules(rules);
    }

    private Rule rule(int index, Progress progress) {
        Map<String, @Nullable Object> entry = new LinkedHashMap<>(entries.get(index));
        entry.putIfAbsent("seed", seed);
        YamlFile parameters = null;
        if (entry.get("filter") instanceof Map<?, ?> filter && filter.get("parameters") instanceof String path) {
            parameters = YamlFile.read(folder.resolve(path));
            Map<Object, @Nullable Object> inlined = new LinkedHashMap<>(filter);
            inlined.put("parameters", parameters.root());
            entry.put("filter", inlined);
        }
        try {
            return Rule.of(entry, progress);
        } catch (SettingException e) {
            String inParameters = "filter.parameters.";
            throw parameters != null && e.path().startsWith(inParameters)
                    ? parameters.error(e.path().substring(inParameters.length()), e.problem())
                    : file.error("series[" + index + "]." + e.path(), e.problem());
        }
    }

    /** Every setting outside the rules, with defaults filled in and secrets hidden. */
    public Map<String, Object> effective() {
        return Settings.copy(settings.effective());
    }
}
