package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.catalog.Feed;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The entries of a configuration's {@code series}, and the rules that they become under its other sections. */
public final class RuleEntries {
    private final YamlFile file;
    private final InputMapping input;
    private final OutputSettings output;
    private final Topics topics;
    private final Assembly assembly;
    private final long seed;
    private final RuleFiles ruleFiles;
    private final List<Map<String, Object>> entries;
    private @Nullable List<GroupRules.Variant> variants;
    private @Nullable List<Rule> rules;
    private boolean eventsWanted;
    private boolean onlyWritten;

    /** Reads {@code seed}, {@code jars} and {@code series} from the top level of the settings. */
    RuleEntries(
            Settings root,
            YamlFile file,
            Path folder,
            InputMapping input,
            OutputSettings output,
            Topics topics,
            Assembly assembly) {
        this.assembly = assembly;
        this.file = file;
        this.input = input;
        this.output = output;
        this.topics = topics;
        seed = root.get(RuleKeys.SEED);
        ruleFiles = new RuleFiles(file, folder, root.has("jars") ? root.texts("jars") : List.of());
        entries = in(root);
    }

    /** Each rule's keys, which the rule itself will validate. */
    static List<Map<String, Object>> in(Settings root) {
        return root.has("series")
                ? new Settings(Map.of("series", root.require("series", "list rules")))
                        .sections("series").stream().map(Settings::given).toList()
                : List.of();
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** The files that the rules are read from, other than the configuration itself. */
    public List<Path> files() {
        return ruleFiles.namedBy(entries);
    }

    /** Lets this thread find the classes in {@code jars}. It must come before Kafka reads its settings, which may name a login class. */
    public synchronized void loadJars() {
        ruleFiles.loadJars();
    }

    public long seed() {
        return seed;
    }

    /** Says, before the rules are built, that events have somewhere to go other than a topic. */
    public synchronized void wantEvents() {
        eventsWanted = true;
    }

    /** Says, before the rules are built, that nothing reads the estimates but their format, so that what it leaves out need not be computed. */
    public synchronized void wantOnlyWhatIsWritten() {
        onlyWritten = true;
    }

    /** The rules. They are built on the first call, which may take seconds if a filter has to be learned. */
    public synchronized Rules build(Progress progress) {
        if (rules == null) {
            rules = map((index, entry) ->
                    output.trimmed(entry, eventsWanted || topics.hasPlaceForEvents(), onlyWritten, progress));
        }
        return new Rules(rules);
    }

    /** The settings outside the rules that have no effect, given how many inputs each rule's model takes. */
    public List<String> cautions(IntStream inputSizes) {
        return input.names().inputs().isEmpty() || inputSizes.anyMatch(size -> size > 0)
                ? List.of()
                : List.of(String.valueOf(
                        file.error("input.inputs", "is set, but no rule's model takes inputs, so they have no effect")
                                .getMessage()));
    }

    /** The {@linkplain #build(Progress) rules}, with {@code notices} told of settings that have no effect under them. */
    public Rules build(Progress progress, Consumer<String> notices) {
        Rules built = build(progress);
        cautions(built.all().stream().mapToInt(Rule::inputSize)).forEach(notices);
        for (int index = 0; index < built.all().size(); index++) {
            String path = "series[" + variants().get(index).index() + "]";
            if (built.all().get(index).inputSize() == 0
                    && variants()
                            .get(index)
                            .group()
                            .filter(group -> !group.inputs().isEmpty())
                            .isPresent()) {
                notices.accept(path + ": its group has inputs, but the model takes none");
            }
            built.all().get(index).cautions().forEach(caution -> notices.accept(path + ": " + caution));
            if (built.all().get(index).silence().isPresent() && !topics.hasPlaceForEvents()) {
                notices.accept(
                        path
                                + ": events.silence has an effect only in a service that has topics.events or topics.incidents");
            }
        }
        for (String glob : output.idleFields(built.all())) {
            String problem = "has " + Words.quote(glob)
                    + ", but no rule's estimates have such a field. Paths look like state.*.mean and logLikelihood";
            notices.accept(String.valueOf(file.error("output.fields", problem).getMessage()));
        }
        return built;
    }

    /**
     * Applies an action to each rule's place and settings, with saved files read in, and gives its complaints their line. One entry may be
     * {@linkplain GroupRules several rules}.
     */
    public synchronized <T> List<T> map(BiFunction<Integer, Map<String, Object>, T> action) {
        if (entries.isEmpty()) {
            throw file.error(
                    "series",
                    "is missing: it must list at least one rule, such as - {match: \"*\", model: auto-level}");
        }

        return IntStream.range(0, variants().size())
                .mapToObj(index -> apply(variants().get(index), entry -> action.apply(index, entry)))
                .toList();
    }

    private synchronized List<GroupRules.Variant> variants() {
        if (variants == null) {
            variants = GroupRules.expand(entries, assembly.groups(), this::apply);
        }
        return variants;
    }

    private <T> T apply(GroupRules.Variant variant, Function<Map<String, Object>, T> action) {
        Map<String, Object> entry = withGroup(variant, entries);
        entry.putIfAbsent(RuleKeys.SEED.name(), seed);
        entry.putIfAbsent(
                Feed.KEY,
                variant.group()
                        .map(group -> new Feed(input.feed().zone(), group.values(), group.inputs(), false))
                        .orElse(input.feed()));
        return ruleFiles.apply(variant.index(), entry, action);
    }

    /** The settings of the rule at a place, given those of all entries. */
    Map<String, Object> asWritten(int index, List<Map<String, Object>> written) {
        return withGroup(variants().get(index), written);
    }

    private static Map<String, Object> withGroup(GroupRules.Variant variant, List<Map<String, Object>> all) {
        Map<String, Object> entry = new LinkedHashMap<>(all.get(variant.index()));
        variant.group().ifPresent(group -> entry.putIfAbsent(RuleKeys.GROUP.name(), group.name()));
        return entry;
    }

    /** The key under which the settings of a model or a filter hold numbers that were learned, and are not for a person to read. */
    public static Optional<String> learnedKey(Map<?, ?> section) {
        return "equations".equals(section.get("type"))
                ? Optional.empty()
                : RuleFiles.SAVED_KEYS.stream().filter(section::containsKey).findFirst();
    }
}
