package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Glob;
import java.text.Normalizer;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** An entry under {@code windows}. */
public final class WindowEntry extends Entry {
    /** A window with percentiles takes about a kilobyte for each power of two that its values span, so fewer may be open. */
    private static final int MAX_OPEN_WITH_PERCENTILES = 1000;

    private static final int BYTES = 320;
    private static final int BYTES_WITH_PERCENTILES = 12_000;

    private final String match;
    private final Glob glob;
    private final Glob globWithoutTags;
    private final List<Take> takes;

    /** Whether {@code take} is a list, whose words go into the names. */
    private final boolean listed;

    private final double atLeast;
    private final double atMost;
    private final boolean sums;
    private final boolean hasPercentiles;

    WindowEntry(String path, Settings entry, ZoneId zone) {
        super(path, entry, zone);
        match = Normalizer.normalize(entry.get(RuleKeys.MATCH), Normalizer.Form.NFC);
        glob = new Glob(match);
        // A pattern such as *env=prod* reaches into the tags without a brace, and then says only how the name starts.
        String start = TaggedNames.withoutTags(match);
        globWithoutTags = new Glob(start.contains("=") ? start.substring(0, start.indexOf('*') + 1) : start);
        String take = AssemblyKeys.TAKE.name();
        listed = entry.require(take, Take.RULE + ", or a list of those") instanceof List<?>;
        takes = entry.get(AssemblyKeys.TAKE).stream()
                .distinct()
                .map(label -> Take.parse(label)
                        .orElseThrow(() -> entry.error(take, "has " + Words.quote(label) + ", but must " + Take.RULE)))
                .toList();
        if (!listed) {
            entry.record(take, takes.get(0).label());
        }
        sums = has(Take.Kind.SUM) || has(Take.Kind.MEAN);
        hasPercentiles = has(Take.Kind.PERCENTILE);
        atLeast = entry.find(AssemblyKeys.AT_LEAST).orElse(Double.NEGATIVE_INFINITY);
        atMost = entry.find(AssemblyKeys.AT_MOST).orElse(Double.POSITIVE_INFINITY);
        checkBounds(entry);
        if (keeps() && !listed && !joins()) {
            throw entry.error(
                    AssemblyKeys.KEEP.name(),
                    "is set, but the window would have the same name as the series that is kept. Write take: ["
                            + takes.get(0).label() + "], which adds that word to the window's name");
        }
    }

    private boolean has(Take.Kind kind) {
        return takes.stream().anyMatch(take -> take.kind() == kind);
    }

    private void checkBounds(Settings entry) {
        String bound = (entry.has(AssemblyKeys.AT_MOST) ? AssemblyKeys.AT_MOST : AssemblyKeys.AT_LEAST).name();
        if (has(Take.Kind.SHARE) && !entry.has(bound)) {
            throw entry.error(
                    bound,
                    "is missing: share needs atLeast, atMost or both to say which values count, as in atLeast: 500");
        }
        if (!has(Take.Kind.SHARE) && entry.has(bound)) {
            throw entry.error(bound, "has an effect only with take: share");
        }
        if (atMost < atLeast) {
            throw entry.wrong(bound, "not be below atLeast");
        }
    }

    @Override
    public boolean joins() {
        return by().isPresent();
    }

    @Override
    Optional<Feeding> feeding(String series) {
        if (!glob.matches(series)) {
            return Optional.empty();
        }
        String key = joins() ? TaggedNames.withoutTags(series) + keptTags(series) : series;
        return Optional.of(new Feeding(series, this, key, 0));
    }

    @Override
    public List<String> outputs(String key) {
        if (!listed) {
            return List.of(key);
        }
        String start = TaggedNames.withoutTags(key);
        return takes.stream()
                .map(take -> start + "." + take.label() + key.substring(start.length()))
                .toList();
    }

    @Override
    Optional<String> keyOf(String output) {
        return sourceOf(output)
                .filter(key -> joins()
                        ? hasOnlyKeptTags(key) && globWithoutTags.matches(TaggedNames.withoutTags(key))
                        : glob.matches(key));
    }

    /** The name without the word that a list under {@code take} would have added to it. */
    private Optional<String> sourceOf(String output) {
        if (!listed) {
            return Optional.of(output);
        }
        String start = TaggedNames.withoutTags(output);
        return takes.stream()
                .map(take -> "." + take.label())
                .filter(start::endsWith)
                .findFirst()
                .map(word -> start.substring(0, start.length() - word.length()) + output.substring(start.length()));
    }

    /**
     * Whether whoever names this member of a group must mean this window's result. A window that keeps the name and takes the last value does
     * just what the group does, so the member may be read either way.
     */
    boolean gives(String member) {
        return (listed || !has(Take.Kind.LAST))
                && sourceOf(member)
                        .filter(source -> glob.matches(source) || globWithoutTags.matches(source))
                        .isPresent();
    }

    @Override
    public String example() {
        String start = globWithoutTags.example("x");
        return joins() ? start + exampleTags() : glob.example("x");
    }

    @Override
    public String describe() {
        List<String> labels = takes.stream().map(Take::label).toList();
        return "each series that matches " + Words.quote(match) + " gives its " + String.join(", ", labels) + " "
                + timing().describe()
                + (listed ? ", as " + String.join(", ", outputs("NAME")) : ", under its own name")
                + describeTagsAndKeep();
    }

    List<Take> takes() {
        return takes;
    }

    boolean countsInShare(double value) {
        return value >= atLeast && value <= atMost;
    }

    Summary newSummary() {
        return new Summary(sums, hasPercentiles);
    }

    @Override
    Collector<?> newCollector() {
        return new Summaries(this);
    }

    @Override
    int maxOpen() {
        return hasPercentiles ? MAX_OPEN_WITH_PERCENTILES : MAX_OPEN;
    }

    @Override
    int windowBytes() {
        return hasPercentiles ? BYTES_WITH_PERCENTILES : BYTES;
    }

    @Override
    String shape() {
        // The key of a window with by does not show which entry it is of, so its pattern has to.
        return "window " + by().map(tags -> match + tags).orElse("") + " " + String.join(",", outputs("")) + " " + sums
                + " " + hasPercentiles + " " + Double.toHexString(atLeast) + " " + Double.toHexString(atMost);
    }
}
