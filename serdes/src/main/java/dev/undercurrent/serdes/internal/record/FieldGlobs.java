package dev.undercurrent.serdes.internal.record;

import static java.util.stream.Collectors.toSet;

import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the fields of a record that match the globs of {@code input.fields}. Each holds the value of a series of its own. */
final class FieldGlobs {
    /** A field that was found, with what it adds to the name of its series. */
    private record Match(String name, Object value) implements Mapping.Measure<Field> {
        @Override
        public Object in(Mapping.Source<Field> source) {
            return value;
        }
    }

    /**
     * One glob.
     *
     * @param steps a glob for each step of the path; empty for a step that is a plain name
     * @param nameFrom the first step that is part of a match's name
     */
    private record FieldGlob(Field field, List<Optional<Glob>> steps, int nameFrom) {}

    private final List<FieldGlob> globs;
    private final Set<List<String>> otherParts;
    private final Numbers numbers;

    /** A wildcard passes over the fields that have another part to play in the mapping, such as the time and the tags. */
    FieldGlobs(Mapping<Field> mapping) {
        FieldNames names = mapping.input().names();
        List<Field> fields = Field.all(names.fields());
        List<String> named = new ArrayList<>(List.of(FieldNames.KEY, FieldNames.TOPIC));
        names.all().forEach(named::add);
        names.fields().forEach(named::remove);
        otherParts = Stream.of(Field.all(named), mapping.series(), mapping.time())
                .flatMap(List::stream)
                .map(Field::path)
                .collect(toSet());
        numbers = new Numbers(Numbers.Decimal.AUTO, mapping.input().missing());
        Map<List<String>, List<Field>> byParent = fields.stream().collect(Collectors.groupingBy(FieldGlobs::parent));
        globs = fields.stream()
                .map(field -> new FieldGlob(
                        field,
                        field.path().stream()
                                .map(step -> Optional.of(step)
                                        .filter(Glob::isPattern)
                                        .map(Glob::new))
                                .toList(),
                        // Fields of one name in two objects need their whole paths to be told apart.
                        byParent.entrySet().stream()
                                        .filter(others -> !others.getKey().equals(parent(field)))
                                        .flatMap(others -> others.getValue().stream())
                                        .anyMatch(other -> mayShareAName(field, other))
                                ? 0
                                : parent(field).size()))
                .toList();
    }

    /** The steps before the first wildcard, or before the last step. */
    private static List<String> parent(Field field) {
        return field.path().stream()
                // An index alone would make a poor name.
                .limit(field.path().size()
                        - (field.path().size() > 1 && field.leaf().matches("\\d+") ? 2L : 1L))
                .takeWhile(step -> !Glob.isPattern(step))
                .toList();
    }

    private static boolean mayShareAName(Field one, Field other) {
        return (Glob.isPattern(one.leaf()) && Glob.isPattern(other.leaf()))
                || new Glob(one.leaf()).matches(other.leaf())
                || new Glob(other.leaf()).matches(one.leaf());
    }

    boolean isEmpty() {
        return globs.isEmpty();
    }

    /** Each glob's matches in the innermost tree that has any. */
    List<? extends Mapping.Measure<Field>> find(Scope scope, Consumer<Field> seen) {
        Map<List<String>, Match> matches = new LinkedHashMap<>();
        for (FieldGlob glob : globs) {
            boolean found = false;
            for (Scope at = scope; at != null && !found; at = at.outer()) {
                found = walk(glob, at.tree(), new ArrayList<>(), false, matches);
            }
            if (found) {
                seen.accept(glob.field);
            }
        }
        return List.copyOf(matches.values());
    }

    /** A field that is named outright is a tick whatever it holds. Of those that a wildcard finds, only numbers are. */
    private boolean walk(
            FieldGlob glob, Object tree, List<String> path, boolean wild, Map<List<String>, Match> matches) {
        int depth = path.size();
        if (wild && otherParts.contains(path)) {
            return false;
        }
        if (depth >= glob.steps.size() && !(tree instanceof Map<?, ?>)) {
            if (wild && !isMeasurement(tree)) {
                return false;
            }
            matches.putIfAbsent(
                    List.copyOf(path),
                    new Match(SeriesNames.tidy(String.join(".", path.subList(glob.nameFrom, depth))), tree));
            return true;
        }
        if (depth < glob.steps.size() && glob.steps.get(depth).isEmpty()) {
            String step = glob.field.path().get(depth);
            Object child = Field.at(List.of(step)).in(tree);
            return child != null && descend(glob, step, child, path, wild, matches);
        }
        boolean found = false;
        if (tree instanceof Map<?, ?> object) {
            for (Map.Entry<?, ?> child : object.entrySet()) {
                String step = child.getKey().toString();
                if (depth >= glob.steps.size()
                        || glob.steps.get(depth).orElseThrow().matches(step)) {
                    found |= descend(glob, step, child.getValue(), path, true, matches);
                }
            }
        }
        return found;
    }

    private boolean descend(
            FieldGlob glob,
            String step,
            Object child,
            List<String> path,
            boolean wild,
            Map<List<String>, Match> matches) {
        path.add(step);
        boolean found = walk(glob, child, path, wild, matches);
        path.remove(path.size() - 1);
        return found;
    }

    private boolean isMeasurement(Object value) {
        return value instanceof String text
                ? numbers.isPlainOrSentinel(text)
                : Tree.isNumber(value) || !Tree.isPresent(value);
    }
}
