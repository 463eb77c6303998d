package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.filters.internal.series.assembly.GroupEntry;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Fits the entries under {@code series} to the groups that they match. A model may need the names of its values and inputs, and a group has its own.
 * So an entry whose model depends on them becomes one rule for each of its groups, ahead of one for all other series.
 */
final class GroupRules {
    /** What becomes one rule: an entry, by its place under {@code series}, and the group that it is then for. */
    record Variant(int index, Optional<GroupEntry> group) {}

    /** Applies an action to the whole settings of a variant, and gives its complaints their line. */
    interface Reader {
        <T> T apply(Variant variant, Function<Map<String, Object>, T> action);
    }

    /** What a model looks like to a group. */
    private record Outline(Object settings, int values, int inputs) {}

    private final Reader reader;
    private final List<GroupEntry> groups;

    /** The groups of which some series may still lack a rule. */
    private final List<GroupEntry> open;

    private final List<Variant> variants = new ArrayList<>();

    private GroupRules(List<GroupEntry> groups, Reader reader) {
        this.groups = groups;
        this.reader = reader;
        open = new ArrayList<>(groups);
    }

    static List<Variant> expand(List<Map<String, Object>> entries, List<GroupEntry> groups, Reader reader) {
        GroupRules rules = new GroupRules(groups, reader);
        for (int index = 0; index < entries.size(); index++) {
            Variant plain = new Variant(index, Optional.empty());
            if (groups.isEmpty() && !entries.get(index).containsKey(RuleKeys.GROUP.name())) {
                rules.variants.add(plain);
            } else {
                rules.add(plain);
            }
        }
        return List.copyOf(rules.variants);
    }

    private void add(Variant plain) {
        String match = reader.apply(plain, entry -> new Settings(entry).get(RuleKeys.MATCH));
        Optional<GroupEntry> named = reader.apply(plain, this::namedGroup);
        Glob glob = Glob.forNames(match);
        List<GroupEntry> own = named.map(List::of)
                .orElseGet(() ->
                        open.stream().filter(group -> mayMatch(match, group)).toList());
        open.removeIf(group -> own.contains(group) && glob.matches(group.example()));
        Optional<Outline> usual = own.isEmpty() || named.isPresent() ? Optional.empty() : outline(plain);
        boolean plainNeeded = own.isEmpty() || (usual.isPresent() && Glob.isPattern(TaggedNames.withoutTags(match)));
        for (GroupEntry group : own) {
            Variant variant = new Variant(plain.index, Optional.of(group));
            Optional<Outline> outline = outline(variant);
            reader.apply(variant, entry -> requireSuitable(outline, group));
            if (usual.isPresent() && usual.equals(outline) && group.inputs().isEmpty()) {
                plainNeeded = true;
            } else {
                variants.add(variant);
            }
        }
        if (plainNeeded) {
            variants.add(plain);
        }
    }

    private static GroupEntry requireSuitable(Optional<Outline> outline, GroupEntry group) {
        Optional<String> why = outline.flatMap(model -> group.whyUnsuitable(model.values, model.inputs));
        if (why.isPresent()) {
            throw new SettingException(RuleKeys.MODEL.name(), why.get());
        }
        return group;
    }

    private Optional<GroupEntry> namedGroup(Map<String, Object> entry) {
        Settings settings = new Settings(entry);
        return settings.find(RuleKeys.GROUP)
                .map(name -> groups.stream()
                        .filter(group -> group.name().equals(Normalizer.normalize(name, Normalizer.Form.NFC)))
                        .findFirst()
                        .orElseThrow(
                                () -> settings.wrong(RuleKeys.GROUP.name(), "be the name of an entry under groups")));
    }

    private static boolean mayMatch(String match, GroupEntry group) {
        String start = TaggedNames.withoutTags(match);
        boolean picksTags = !start.equals(match) && !group.example().equals(group.name());
        return Glob.forNames(match).matches(group.example())
                || (picksTags && Glob.forNames(start).matches(group.name()));
    }

    /** Empty if the model cannot be read. Building the rule will say why, if the variant is kept. */
    private Optional<Outline> outline(Variant variant) {
        return reader.apply(variant, entry -> {
            try {
                RuleCompiler compiler = RuleCompiler.forFit(RuleDefinition.of(entry));
                Model model = compiler.compile().model();
                return Optional.of(new Outline(
                        compiler.settings().section(RuleKeys.MODEL).effective(),
                        model.observationSize(),
                        model.inputSize()));
            } catch (SettingException e) {
                return Optional.empty();
            }
        });
    }
}
