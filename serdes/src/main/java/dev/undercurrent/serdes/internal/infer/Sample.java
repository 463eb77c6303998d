package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.record.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some records or rows as a table, with a field for each path to a single value. */
record Sample(int rows, List<SampledField> fields) {
    /** A list that is this short may be a tuple, such as a time and a value. */
    private static final int LONGEST_TUPLE = 8;

    /** Records may have no end of field names, so the table is kept to this size. */
    private static final int MAX_CELLS = 5_000_000;

    /** {@code scopes} has, for each row, the trees that its fields are sought in, from the innermost out. */
    static Sample of(List<List<Object>> scopes) {
        Map<List<String>, @Nullable String[]> columns = new LinkedHashMap<>();
        for (int row = 0; row < scopes.size(); row++) {
            int at = row;
            for (Object tree : scopes.get(row)) {
                leaves(tree, (path, value) -> {
                    if (!Tree.isScalar(value)) {
                        return;
                    }
                    @Nullable String[] column = columns.get(path);
                    if (column == null && (columns.size() + 1L) * scopes.size() <= MAX_CELLS) {
                        column = new String[scopes.size()];
                        columns.put(List.copyOf(path), column);
                    }
                    if (column != null && column[at] == null) {
                        column[at] = Tree.text(value);
                    }
                });
            }
        }
        return new Sample(
                scopes.size(),
                columns.entrySet().stream()
                        .map(column -> new SampledField(Field.at(column.getKey()), column.getValue()))
                        .toList());
    }

    /** Visits each single value, and each list that is more than a tuple, with a path that holds only during the visit. */
    static void leaves(Object tree, BiConsumer<List<String>, Object> visitor) {
        leaves(tree, LONGEST_TUPLE, visitor);
    }

    /** The same, with lists of up to {@code tuple} single values taken as tuples. */
    static void leaves(Object tree, int tuple, BiConsumer<List<String>, Object> visitor) {
        // A record that is one number is read as its value.
        leaves(Tree.isScalar(tree) ? Map.of("value", tree) : tree, tuple, new ArrayList<>(), visitor);
    }

    private static void leaves(Object tree, int tuple, List<String> path, BiConsumer<List<String>, Object> visitor) {
        BiConsumer<Object, Object> descend = (step, child) -> {
            path.add(step.toString());
            leaves(child, tuple, path, visitor);
            path.remove(path.size() - 1);
        };
        if (tree instanceof Map<?, ?> object) {
            object.forEach(descend);
        } else if (tree instanceof List<?> list
                && list.size() <= tuple
                && list.stream().allMatch(Tree::isScalar)) {
            IntStream.range(0, list.size()).forEach(index -> descend.accept(index, list.get(index)));
        } else if (!path.isEmpty()) {
            visitor.accept(path, tree);
        }
    }

    Optional<SampledField> named(String name) {
        return fields.stream().filter(field -> field.name().equals(name)).findFirst();
    }

    List<SampledField> fields(Predicate<SampledField> kept) {
        return fields.stream().filter(kept).toList();
    }

    Sample only(Predicate<SampledField> kept) {
        return new Sample(rows, fields(kept));
    }

    /** Whether a number is left to be measured if one is taken as the time or as a label. */
    boolean hasSpareNumber() {
        return fields(SampledField::isNumeric).size() > 1;
    }

    /** For each row, a number that is the same for rows that agree in all these fields. */
    int[] groups(Collection<SampledField> by) {
        Map<List<@Nullable String>, Integer> numbers = new HashMap<>();
        return IntStream.range(0, rows)
                .map(row -> numbers.computeIfAbsent(
                        by.stream()
                                .<@Nullable String>map(field -> field.text(row))
                                .toList(),
                        values -> numbers.size()))
                .toArray();
    }

    int groupCount(Collection<SampledField> by) {
        return Arrays.stream(groups(by)).max().orElse(-1) + 1;
    }

    /** The changes in a field from each row to the next of its group. */
    DoubleStream steps(SampledField field, int[] groups) {
        double[] last = new double[rows];
        Arrays.fill(last, Double.NaN);
        DoubleStream.Builder steps = DoubleStream.builder();
        for (int row = 0; row < rows; row++) {
            if (Double.isFinite(field.number(row))) {
                steps.add(field.number(row) - last[groups[row]]);
                last[groups[row]] = field.number(row);
            }
        }
        return steps.build().filter(Double::isFinite);
    }
}
