package dev.undercurrent.filters.internal.io.state;

/** The format of a series' snapshot, whose number is the snapshot's first int in every release. */
public final class SnapshotFormat {
    /** The format that this release writes, and the newest that it reads. */
    public static final int VERSION = 1;

    private SnapshotFormat() {}
}
