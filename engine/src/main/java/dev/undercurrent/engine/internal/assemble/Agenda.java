package dev.undercurrent.engine.internal.assemble;

import java.util.Comparator;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** When to look at the windows of each id next, by the wall clock. A tick does not move that time, so it costs a tick nothing. */
final class Agenda {
    private record Look(long at, String id) {}

    private final Queue<Look> looks =
            new PriorityQueue<>(Comparator.comparingLong(Look::at).thenComparing(Look::id));

    private final Set<String> planned = new HashSet<>();

    /** Plans a look, unless the id has one. */
    void plan(String id, long at) {
        if (planned.add(id)) {
            looks.add(new Look(at, id));
        }
    }

    /** Takes out the id that has waited longest, if its time has come. */
    @Nullable
    String takeDue(long now) {
        if (looks.isEmpty() || looks.element().at > now) {
            return null;
        }
        String id = looks.remove().id;
        planned.remove(id);
        return id;
    }
}
