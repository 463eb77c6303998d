package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.catalog.Feed;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The entries of a configuration's {@code series}, and the rules that they become under its other sections. */
public final class RuleEntries {
    private final YamlFile file;
    private final InputMapping input;
    private final OutputSettings output;
    private final Topics topics;
    private final long seed;
    private final RuleFiles ruleFiles;
    private final List<Map<String, Object>> entries;
    private @Nullable List<Rule> rules;
    private boolean eventsWanted;
    private boolean onlyWritten;

    /** Reads {@code seed}, {@code jars} and {@code series} from the top level of the settings. */
    RuleEntries(Settings root, YamlFile file, Path folder, InputMapping input, OutputSettings output, Topics topics) {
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
            String path = "series[" + index + "]";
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

    /** Applies an action to each rule's settings, with saved files read in, and gives its complaints their line. */
    public synchronized <T> List<T> map(BiFunction<Integer, Map<String, Object>, T> action) {
        if (entries.isEmpty()) {
            throw file.error(
                    "series",
                    "is missing: it must list at least one rule, such as - {match: \"*\", model: auto-level}");
        }

        return IntStream.range(0, entries.size())
                .mapToObj(index -> apply(index, action))
                .toList();
    }

    private <T> T apply(int index, BiFunction<Integer, Map<String, Object>, T> action) {
        Map<String, Object> entry = new LinkedHashMap<>(entries.get(index));
        entry.putIfAbsent(RuleKeys.SEED.name(), seed);
        entry.putIfAbsent(Feed.KEY, input.feed());
        return ruleFiles.apply(index, entry, whole -> action.apply(index, whole));
    }

    /** The key under which the settings of a model or a filter hold numbers that were learned, and are not for a person to read. */
    public static Optional<String> learnedKey(Map<?, ?> section) {
        return "equations".equals(section.get("type"))
                ? Optional.empty()
                : RuleFiles.SAVED_KEYS.stream().filter(section::containsKey).findFirst();
    }
}
