package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.internal.settings.Words;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reports the configured fields that no record has. Most are optional in any one record, so a misspelt name would otherwise go
 * unnoticed. It looks at the first records only, and is safe to share between threads.
 */
final class AbsentFields {
    /** A configured field: the key under {@code input} that names it, and its name. */
    record Field(String key, String name) {}

    private final int records;
    private final Consumer<String> notices;

    /** Those not seen yet, by their slot in the reader. */
    private final Map<Integer, Field> unseen;

    private int seen;
    private volatile boolean done;

    AbsentFields(Map<Integer, Field> configured, int records, Consumer<String> notices) {
        unseen = new TreeMap<>(configured);
        this.records = records;
        this.notices = notices;
        done = configured.isEmpty();
    }

    /** Takes note of a record, whose slots are null where it has no such field. */
    void see(@Nullable Object[] slots) {
        if (done) {
            return;
        }
        synchronized (this) {
            unseen.keySet().removeIf(slot -> slots[slot] != null);
            if (++seen >= records || unseen.isEmpty()) {
                report("the first records do not have that field");
            }
        }
    }

    /** The input has ended. */
    synchronized void end() {
        if (seen > 0) {
            report("no record has that field");
        }
    }

    private void report(String finding) {
        unseen.values()
                .forEach(field ->
                        notices.accept("input." + field.key + " is " + Words.quote(field.name) + ", but " + finding));
        unseen.clear();
        done = true;
    }
}
