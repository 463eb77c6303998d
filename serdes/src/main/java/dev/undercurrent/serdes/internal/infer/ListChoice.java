package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.serdes.internal.file.TimeCells;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.record.Field;
import dev.undercurrent.serdes.internal.record.ParallelLists;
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

    /** The first results of a query may be empty, so a list of times is sought in this many. */
    private static final int SEARCHED_ROWS = 20;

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
            if (found.isEmpty()
                    || rows.stream()
                            .limit(1)
                            .anyMatch(row -> listOfTimes(row.get(0)).isPresent())) {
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
        Optional<Field> times = rows.stream()
                .limit(SEARCHED_ROWS)
                .flatMap(row -> listOfTimes(row.get(0)).stream())
                .findFirst();
        if (times.isPresent()) {
            each.add(times.get().name());
            rows = rows.stream().flatMap(row -> rowsBeside(times.get(), row)).toList();
        }
        choices.chooseFields(
                "each",
                each,
                times.isPresent()
                        ? "The last is a list of times. The lists beside it are read with it, item by item."
                        : "Each element of this list gives ticks.");
        return rows;
    }

    /** A list that holds only times, beside another of its length. */
    private static Optional<Field> listOfTimes(Object tree) {
        Map<List<String>, List<?>> lists = new LinkedHashMap<>();
        Sample.leaves(tree, 1, (path, leaf) -> {
            if (leaf instanceof List<?> list && list.stream().allMatch(Tree::isScalar)) {
                lists.put(List.copyOf(path), list);
            }
        });
        return lists.entrySet().stream()
                .filter(list -> new ParallelLists(tree, list.getValue().size()).count() > 1)
                .filter(list -> new TimeCells(
                                Field.at(list.getKey()).leaf(),
                                list.getValue().stream().map(Tree::text).toList())
                        .holdsTimes())
                .map(list -> Field.at(list.getKey()))
                .findFirst();
    }

    private static Stream<List<Object>> rowsBeside(Field times, List<Object> scopes) {
        if (!(times.in(scopes.get(0)) instanceof List<?> list)) {
            return Stream.of(scopes);
        }
        ParallelLists lists = new ParallelLists(scopes.get(0), list.size());
        List<Object> around = Stream.concat(
                        Stream.of(lists.others()), scopes.stream().skip(1))
                .toList();
        return lists.rows().stream()
                .map(row -> Stream.concat(Stream.of(row), around.stream()).toList());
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
