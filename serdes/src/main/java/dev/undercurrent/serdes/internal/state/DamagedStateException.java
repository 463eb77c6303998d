package dev.undercurrent.serdes.internal.state;

/** A stored record is absent, cut short or fails its checksum. */
public final class DamagedStateException extends RuntimeException {
    public DamagedStateException(String message) {
        super(message);
    }
}
