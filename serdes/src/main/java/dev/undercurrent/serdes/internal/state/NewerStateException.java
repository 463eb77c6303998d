package dev.undercurrent.serdes.internal.state;

/** A stored record is intact, but in a format that only a later release can read. */
public final class NewerStateException extends RuntimeException {
    NewerStateException(int found, int known) {
        super("the stored state has format " + found + ", but this release reads only up to " + known
                + ": run the release that wrote it, or a later one. The state has not been touched");
    }
}
