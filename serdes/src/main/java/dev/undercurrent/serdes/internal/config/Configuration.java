package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.GroupEntry;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A configuration, validated. */
public final class Configuration {

    private final YamlFile file;
    private final Map<String, @Nullable Object> written;
    private final Path folder;
    private final Map<String, String> environment;
    private final Settings settings;
    private final ClientSettings kafka;
    private final ClientSettings inputRegistry;
    private final ClientSettings outputRegistry;
    private final NotifySettings notifications;
    private final InputMapping input;
    private final OutputSettings output;
    private final Assembly assembly;
    private final Topics topics;
    private final Capacity capacity;
    private final SeriesMetrics metrics;
    private final RuleEntries entries;

    private Configuration(
            YamlFile file, Map<String, @Nullable Object> written, Path folder, Map<String, String> environment) {
        this.file = file;
        this.written = written;
        this.folder = folder;
        this.environment = environment;
        Variables variables = new Variables(environment, file);
        Map<String, @Nullable Object> root = new LinkedHashMap<>(written);
        kafka = new ClientSettings("kafka", root.remove("kafka"), variables);
        inputRegistry = takeRegistry(root, "input", variables);
        outputRegistry = takeRegistry(root, "output", variables);
        notifications = NotifySettings.from(root.remove(NotifySettings.KEY), variables);
        root.replaceAll((key, value) -> variables.fillTree(value, key));
        settings = new Settings(root);
        try {
            settings.record("kafka", kafka.shown());
            input = InputMapping.from(settings.section("input"));
            output = OutputSettings.from(settings.section("output"));
            showRegistry(
                    "input",
                    inputRegistry,
                    input.format().needsRegistry() || input.keyFormat().needsRegistry());
            showRegistry(
                    "output", outputRegistry, output.format() == OutputSettings.Format.AVRO && inputRegistry.isEmpty());
            assembly = Assembly.from(settings, input.feed().zone());
            topics = Topics.from(settings.section("topics"), input, assembly);
            notifications.show(settings, topics);
            capacity = Capacity.from(settings.section("limits"));
            metrics = SeriesMetrics.from(settings.section("metrics"));
            entries = new RuleEntries(settings, file, folder, input, output, topics, assembly);
            settings.finish();
        } catch (SettingException e) {
            throw file.error(e.path(), e.problem());
        }
    }

    private Configuration(YamlFile file, Path folder, Map<String, String> environment) {
        this(file, file.root(), folder, environment);
    }

    /** Takes a section's {@code registry} out of the tree, whose variables are all filled in at once. */
    private static ClientSettings takeRegistry(
            Map<String, @Nullable Object> root, String section, Variables variables) {
        Object registry = null;
        if (root.get(section) instanceof Map<?, ?> given) {
            Map<?, ?> rest = new LinkedHashMap<>(given);
            registry = rest.remove("registry");
            root.put(section, rest);
        }
        return new ClientSettings(
                section + ".registry", registry instanceof String url ? Map.of("url", url) : registry, variables);
    }

    private void showRegistry(String section, ClientSettings registry, boolean needed) {
        Settings own = settings.section(section);
        if (own.has("registry") || !registry.isEmpty()) {
            own.record("registry", registry.shown());
        } else if (needed) {
            throw own.error(
                    "registry",
                    "is missing, but this format needs a schema registry, as in registry: {url: \"http://localhost:8081\"}");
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
        return parse("", "{}", Map.of());
    }

    /** A mapping that was typed as an option. */
    public static Map<String, @Nullable Object> mapping(String option, String yaml) {
        return new YamlFile(option, yaml).root();
    }

    private Configuration with(String key, Object value) {
        return new Configuration(file, Settings.with(written, key, value), folder, environment);
    }

    /** This with some keys of {@code input} replaced. */
    public Configuration withInput(Map<String, Object> changes) {
        Map<String, Object> merged = writtenInput();
        // Each of these takes the place of the other.
        if (changes.containsKey("value") || changes.containsKey("fields")) {
            merged.keySet().removeAll(Set.of("value", "fields"));
        }
        merged.putAll(changes);
        return changes.isEmpty() ? this : with("input", merged);
    }

    /** The keys of {@code input} as the user wrote them. */
    public Map<String, Object> writtenInput() {
        return writtenSection("input");
    }

    private Map<String, Object> writtenSection(String name) {
        return new Settings(written).section(name).given();
    }

    /** This with one of Kafka's settings replaced. */
    public Configuration withKafka(String key, String value) {
        Map<?, ?> section = written.get("kafka") instanceof Map<?, ?> own ? own : Map.of();
        return with("kafka", Settings.with(section, key, value));
    }

    /** This with other input topics. */
    public Configuration withInputTopics(List<String> inputs) {
        Map<String, Object> merged = writtenSection("topics");
        merged.remove("inputPattern");
        merged.put("input", inputs.size() == 1 ? inputs.get(0) : inputs);
        return with("topics", merged);
    }

    /** This with other rules in place of its own. */
    public Configuration withRules(List<Map<String, Object>> rules) {
        return with("series", rules);
    }

    /** This with one rule in place of its own. */
    public Configuration withRule(Map<String, Object> rule) {
        return withRules(List.of(rule));
    }

    /** This with a change to each of its rules as they are written. */
    public Configuration withEachRule(UnaryOperator<Map<String, Object>> change) {
        return with(
                "series",
                RuleEntries.in(new Settings(written)).stream().map(change).toList());
    }

    /** This with the rules of a later reading of its file. */
    public Configuration withRulesOf(Configuration later) {
        Map<String, @Nullable Object> changed = Settings.with(written, "series", later.written.get("series"));
        return new Configuration(later.file, changed, folder, environment);
    }

    /** The sections, apart from the rules, that another configuration writes differently. */
    public List<String> sectionsChangedIn(Configuration other) {
        return Stream.concat(written.keySet().stream(), other.written.keySet().stream())
                .distinct()
                .filter(key -> !key.equals("series") && !Objects.equals(written.get(key), other.written.get(key)))
                .toList();
    }

    public ClientSettings kafka() {
        return kafka;
    }

    public InputMapping input() {
        return input;
    }

    public OutputSettings output() {
        return output;
    }

    /** The registry that has the input's schemas. */
    public Optional<ClientSettings> inputRegistry() {
        return Optional.of(inputRegistry).filter(registry -> !registry.isEmpty());
    }

    /** The registry that takes the output's schema, which is the input's unless another is named. */
    public Optional<ClientSettings> outputRegistry() {
        return outputRegistry.isEmpty() ? inputRegistry() : Optional.of(outputRegistry);
    }

    /** The entries under {@code windows} and {@code groups}. */
    public Assembly assembly() {
        return assembly;
    }

    /** What the values of a series are called: the members of its group, or else the input's fields. */
    public List<String> valueNames(String series) {
        return assembly.groupOf(series)
                .map(GroupEntry::values)
                .orElse(input.names().value());
    }

    public Topics topics() {
        return topics;
    }

    /** The receivers under {@code notify}. */
    public List<ReceiverSettings> receivers() {
        return notifications.receivers();
    }

    public Capacity capacity() {
        return capacity;
    }

    public SeriesMetrics metrics() {
        return metrics;
    }

    public RuleEntries entries() {
        return entries;
    }

    /** The rules. They are built on the first call, which may take seconds if a filter has to be learned. */
    public Rules rules(Progress progress) {
        return entries.build(progress);
    }

    /** Every setting outside the rules, with defaults filled in and secrets hidden. */
    public Map<String, Object> effective() {
        return Settings.copy(settings.effective());
    }

    /** A rule as the user wrote it, and with its group if it is the copy for one. */
    public Map<String, Object> writtenRule(int index) {
        return entries.asWritten(index, RuleEntries.in(new Settings(written)));
    }

    /** The rest as the user wrote it, but with variables for secrets, of which {@code notices} hears. */
    public Map<String, Object> writtenOutsideRules(Consumer<String> notices) {
        Map<String, @Nullable Object> rest = new LinkedHashMap<>(written);
        rest.remove("series");
        rest.computeIfPresent("kafka", (key, section) -> kafka.withVariablesForSecrets(notices));
        rest.computeIfPresent(NotifySettings.KEY, (key, section) -> notifications.withVariablesForSecrets(notices));
        Map.of("input", inputRegistry, "output", outputRegistry).forEach((section, registry) -> {
            if (!registry.isEmpty() && rest.get(section) instanceof Map<?, ?> own) {
                rest.put(section, Settings.with(own, "registry", registry.withVariablesForSecrets(notices)));
            }
        });
        rest.values().removeIf(Objects::isNull);
        return Settings.copy(rest);
    }
}
