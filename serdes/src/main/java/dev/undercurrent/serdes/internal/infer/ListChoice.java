package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.record.Field;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Chooses {@code input.each}: the lists in a record whose elements are readings. */
final class ListChoice {
    private static final int DEEPEST_LIST = 3;

    private ListChoice() {}

    /** Makes a row of each element of a list of readings. */
    static List<List<Object>> unfold(List<List<Object>> records, Choices choices) {
        List<List<Object>> rows = records;
        List<String> each = new ArrayList<>();
        while (each.size() < DEEPEST_LIST) {
            Map<List<String>, Integer> lists = new LinkedHashMap<>();
            rows.forEach(row -> countReadings(row.get(0), lists));
            int count = rows.size();
            Optional<Field> found = lists.entrySet().stream()
                    .filter(list -> 2 * list.getValue() >= count)
                    .max(Map.Entry.comparingByValue())
                    .map(list -> Field.at(list.getKey()));
            if (found.isEmpty()) {
                break;
            }
            each.add(found.get().name());
            rows = rows.stream()
                    .flatMap(row -> found.get().in(row.get(0)) instanceof List<?> elements
                            ? elements.stream()
                                    .map(element -> Stream.concat(Stream.of(element), row.stream())
                                            .toList())
                            : Stream.of(row))
                    .toList();
        }
        choices.chooseFields("each", each, "Each element of this list gives ticks.");
        return rows;
    }

    /** Counts the elements of the lists that hold objects or tuples with a number in them. */
    private static void countReadings(Object tree, Map<List<String>, Integer> lists) {
        Sample.leaves(tree, (path, leaf) -> {
            if (leaf instanceof List<?> list && !Tree.isScalar(list.get(0)) && hasNumber(list.get(0))) {
                lists.merge(List.copyOf(path), list.size(), Integer::sum);
            }
        });
    }

    /** Says which lists are left out, as a sample has no field for one that is more than a tuple. */
    static void noteOthers(Object tree, Choices choices) {
        Sample.leaves(tree, (path, leaf) -> {
            if (leaf instanceof List<?>) {
                choices.leaveOut(Field.at(path).name(), "as a list (only that under each gives ticks)");
            }
        });
    }

    private static boolean hasNumber(Object tree) {
        Collection<?> children =
                tree instanceof Map<?, ?> object ? object.values() : tree instanceof List<?> list ? list : null;
        return children == null
                ? Tree.isNumber(tree) || Numbers.isNumber(tree.toString())
                : children.stream().anyMatch(ListChoice::hasNumber);
    }
}
