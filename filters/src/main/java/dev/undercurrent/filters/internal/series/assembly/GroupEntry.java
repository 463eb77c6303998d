package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.io.text.Words;
import java.text.Normalizer;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An entry under {@code groups}. */
public final class GroupEntry extends Entry {
    /** The most values and inputs that a group may have together. */
    static final int MAX_MEMBERS = 64;

    private static final int BYTES = 160;
    private static final int BYTES_PER_MEMBER = 36;

    private final String name;
    private final List<String> values;
    private final List<String> inputs;
    private final List<String> members;
    private final Duration maxAge;

    GroupEntry(String path, Settings entry, ZoneId zone) {
        super(path, entry, zone);
        name = composed(entry.get(AssemblyKeys.NAME));
        if (name.isBlank() || !name.equals(TaggedNames.withoutTags(name))) {
            throw entry.wrong(AssemblyKeys.NAME.name(), "be a name without tags. To keep tags, list them under by");
        }
        values = entry.get(AssemblyKeys.VALUES).stream()
                .map(GroupEntry::composed)
                .toList();
        inputs = entry.find(AssemblyKeys.INPUTS).orElse(List.of()).stream()
                .map(GroupEntry::composed)
                .toList();
        members = Stream.concat(values.stream(), inputs.stream()).toList();
        maxAge = entry.get(AssemblyKeys.MAX_AGE);
        if (members.size() > MAX_MEMBERS) {
            throw entry.error(
                    keyOfMember(0), "and inputs have " + members.size() + " members, but the most is " + MAX_MEMBERS);
        }
        for (int member = 0; member < members.size(); member++) {
            if (members.indexOf(members.get(member)) < member) {
                throw entry.error(
                        keyOfMember(member), "has " + Words.quote(members.get(member)) + ", which is a member already");
            }
        }
    }

    /** Series' names have their accents composed. */
    private static String composed(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** The setting that lists a member. */
    String keyOfMember(int member) {
        return (member < values.size() ? AssemblyKeys.VALUES : AssemblyKeys.INPUTS).name();
    }

    public String name() {
        return name;
    }

    public List<String> values() {
        return values;
    }

    public List<String> inputs() {
        return inputs;
    }

    /** The values, and then the inputs. */
    List<String> members() {
        return members;
    }

    Duration maxAge() {
        return maxAge;
    }

    @Override
    public String example() {
        return name + exampleTags();
    }

    /** Why a model that takes so many values and inputs cannot run on it, as the end of a sentence about the model. */
    public Optional<String> whyUnsuitable(int valueCount, int inputCount) {
        String group = ", but the group " + Words.quote(name) + " has ";
        if (valueCount != values.size()) {
            return Optional.of("takes " + Words.count(valueCount, "value") + group + values.size()
                    + ". Give the group a rule of its own, with a model for so many, such as "
                    + (values.size() == 1 ? "auto-level" : "auto-joint"));
        }
        return inputCount == 0 || inputCount == inputs.size()
                ? Optional.empty()
                : Optional.of("takes " + Words.count(inputCount, "input") + group + inputs.size());
    }

    @Override
    public boolean joins() {
        return true;
    }

    @Override
    Optional<Feeding> feeding(String series) {
        String start = TaggedNames.withoutTags(series);
        return IntStream.range(0, members.size())
                .filter(member -> isMember(members.get(member), start, series))
                .mapToObj(member -> new Feeding(series, this, name + keptTags(series), member))
                .findFirst();
    }

    /** A member that is written with tags stands for the series of its name that have those tags, whatever others they have. */
    private static boolean isMember(String member, String start, String series) {
        return TaggedNames.withoutTags(member).equals(start)
                && (member.equals(series)
                        || TaggedNames.tags(series)
                                .entrySet()
                                .containsAll(TaggedNames.tags(member).entrySet()));
    }

    @Override
    public List<String> outputs(String key) {
        return List.of(key);
    }

    @Override
    Optional<String> keyOf(String output) {
        return Optional.of(output).filter(key -> TaggedNames.withoutTags(key).equals(name) && hasOnlyKeptTags(key));
    }

    @Override
    public String describe() {
        return Words.printable(String.join(", ", values)) + (values.size() == 1 ? " is the value" : " are the values")
                + (inputs.isEmpty() ? "" : ", and " + Words.printable(String.join(", ", inputs)) + " the input")
                + (inputs.size() > 1 ? "s" : "")
                + (inputs.isEmpty() ? "" : ",")
                + " of " + Words.quote(name) + " " + timing().describe() + describeTagsAndKeep();
    }

    @Override
    Collector<?> newCollector() {
        return new Join(this);
    }

    @Override
    int maxOpen() {
        return MAX_OPEN;
    }

    @Override
    int windowBytes() {
        return BYTES + BYTES_PER_MEMBER * members.size();
    }

    @Override
    String shape() {
        return "group " + String.join("\n", members);
    }
}
