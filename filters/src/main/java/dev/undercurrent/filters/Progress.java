package dev.undercurrent.filters;

/** Hears how long work is getting on. */
@FunctionalInterface
public interface Progress {
    /** Tells nobody. */
    Progress SILENT = (task, done, total) -> {};

    /** Called as a task advances, and with {@code done} equal to {@code total} when it ends. */
    void report(String task, long done, long total);

    /**
     * Called just before {@link #report} by a task whose end is not known, so that its {@code done} is only a guess. {@code state}
     * says in words what it has reached.
     */
    default void describe(String state) {}
}
