package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.FieldNames;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reports the configured fields that no record has. Most are optional in any one record, so a misspelt name would
 * otherwise go unnoticed. It looks at the first records only, and is safe to share between threads.
 */
final class AbsentFields {
    /** Objects that usually tell series apart. */
    private static final List<String> TAG_OBJECTS = List.of("tags", "labels");

    private static final List<String> TIME_FIELDS =
            List.of("ts", "timestamp", "@timestamp", "datetime", "date", "Time", "Timestamp");

    /** A feed may start with many heartbeats or a snapshot, but hardly with more than this. */
    private static final int SKIPS_WORTH_A_NOTICE = 1000;

    private final int records;
    private final Consumer<String> notices;

    /** Those not seen yet, each with the key under {@code input} that names it. */
    private final Map<Field, String> unseen = new LinkedHashMap<>();

    private final Set<String> unusedTagObjects = new HashSet<>();
    private boolean timeUnnamed;
    private int seen;
    private int skipped;
    private volatile boolean done;

    AbsentFields(FieldNames names, int records, Consumer<String> notices) {
        this.records = records;
        this.notices = notices;
        names.parts().forEach((key, named) -> Field.all(named).forEach(field -> unseen.putIfAbsent(field, key)));
        if (names.tags().isEmpty()) {
            unusedTagObjects.addAll(TAG_OBJECTS);
            names.all()
                    .forEach(name ->
                            unusedTagObjects.remove(Field.of(name).path().get(0)));
        }
        timeUnnamed = names.time().isEmpty();
    }

    /** Takes note of a glob that has matched. */
    void matched(Field glob) {
        if (!done) {
            synchronized (this) {
                unseen.remove(glob);
            }
        }
    }

    void skip() {
        if (!done) {
            synchronized (this) {
                if (++skipped == SKIPS_WORTH_A_NOTICE && seen == 0) {
                    notices.accept("input.where has skipped all of the first " + skipped + " records");
                }
            }
        }
    }

    /** Takes note of a record, or of one element of it. */
    void see(Scope scope) {
        if (done) {
            return;
        }
        synchronized (this) {
            unseen.keySet().removeIf(field -> scope.find(field) != null);
            for (String name : TAG_OBJECTS) {
                if (scope.find(Field.of(name)) instanceof Map<?, ?> tags
                        && !tags.isEmpty()
                        && unusedTagObjects.remove(name)) {
                    notices.accept("records have " + Words.quote(name)
                            + ", but series that differ only in those are taken as one: set input.tags to [" + name
                            + "]");
                }
            }
            timeUnnamed &= scope.find(Field.of("time")) == null;
            for (String name : TIME_FIELDS) {
                if (timeUnnamed && scope.find(Field.of(name)) != null) {
                    timeUnnamed = false;
                    notices.accept(
                            "records have no field \"time\", so their own time is not used: set input.time to " + name);
                }
            }
            if (++seen >= records) {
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
        unseen.forEach((field, key) ->
                notices.accept("input." + key + " is " + Words.quote(field.name()) + ", but " + finding));
        unseen.clear();
        done = true;
    }
}
