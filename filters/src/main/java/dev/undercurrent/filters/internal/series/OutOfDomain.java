package dev.undercurrent.filters.internal.series;

/** Stands as the cause of a step that came to nothing because its particles left the domain of an equation. It is never thrown. */
public final class OutOfDomain extends RuntimeException {
    OutOfDomain(String message) {
        super(message, null, false, false);
    }
}
