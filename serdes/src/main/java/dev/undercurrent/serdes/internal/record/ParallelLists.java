package dev.undercurrent.serdes.internal.record;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.serdes.internal.format.Tree;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A list of times with lists of values beside it, as CloudWatch and many weather services give them. Its rows are their items at one place. */
public final class ParallelLists {
    private final Object whole;
    private final Object tree;
    private final int length;

    /** The lists are all those in the tree that have this length. */
    public ParallelLists(Object tree, int length) {
        whole = tree;
        this.length = length;
        this.tree = requireNonNullElse(listsIn(tree), Map.of());
    }

    /** The tree with nothing but those lists and the objects around them; null if it has none. */
    private @Nullable Object listsIn(Object node) {
        if (node instanceof List<?> list && list.stream().allMatch(Tree::isScalar)) {
            return list.size() == length ? list : null;
        }
        Map<String, Object> kept = new LinkedHashMap<>();
        BiConsumer<Object, Object> keep = (step, child) ->
                Optional.ofNullable(listsIn(child)).ifPresent(lists -> kept.put(step.toString(), lists));
        if (node instanceof Map<?, ?> object) {
            object.forEach(keep);
        } else if (node instanceof List<?> list) {
            IntStream.range(0, list.size()).forEach(index -> keep.accept(index, list.get(index)));
        }
        return kept.isEmpty() ? null : kept;
    }

    /** Each row, as a tree that has an item where the whole has its list. */
    public List<Object> rows() {
        return IntStream.range(0, length).mapToObj(index -> row(tree, index)).toList();
    }

    private static Object row(Object node, int index) {
        if (node instanceof List<?> list) {
            return list.get(index);
        }
        Map<Object, Object> fields = new LinkedHashMap<>();
        ((Map<?, ?>) node).forEach((name, child) -> fields.put(name, row(child, index)));
        return fields;
    }

    /** Whether a list of counts since 1970, or of dates with the year first, ends before it starts. */
    static boolean isNewestFirst(List<?> times) {
        if (times.isEmpty()) {
            return false;
        }
        Object first = times.get(0);
        Object last = times.get(times.size() - 1);
        if (first instanceof Tree.Numeral from && last instanceof Tree.Numeral to) {
            return from.value() > to.value();
        }
        return first.toString().matches("\\d{4}-\\d\\d-.*") && first.toString().compareTo(last.toString()) > 0;
    }

    /** The number of lists. */
    public int count() {
        return count(tree);
    }

    private static int count(Object node) {
        return node instanceof Map<?, ?> object
                ? object.values().stream().mapToInt(ParallelLists::count).sum()
                : 1;
    }

    /** The whole tree without the lists. */
    public Object others() {
        return without(whole, tree);
    }

    private static Object without(Object node, @Nullable Object lists) {
        if (!(node instanceof Map<?, ?> object)) {
            return lists == null ? node : Map.of();
        }
        Map<Object, Object> fields = new LinkedHashMap<>();
        object.forEach((name, child) -> fields.put(name, without(child, Tree.field(lists, name.toString()))));
        return fields;
    }
}
