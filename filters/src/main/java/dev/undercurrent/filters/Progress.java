package dev.undercurrent.filters;

/** Hears how long work is getting on. */
@FunctionalInterface
public interface Progress {
    /** Tells nobody. */
    Progress SILENT = (task, done, total) -> {};

    /** Called as a task advances, and with {@code done} equal to {@code total} when it ends. */
    void report(String task, long done, long total);
}
