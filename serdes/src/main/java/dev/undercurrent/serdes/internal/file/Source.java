package dev.undercurrent.serdes.internal.file;

import java.io.IOException;
import java.io.InputStream;

/** Bytes that can be looked over before they are read for good. */
public interface Source {
    /** What messages call it. */
    String name();

    /** The start of the bytes: all of a file, or what a pipe has delivered so far. It can be called many times. */
    InputStream preview() throws IOException;

    /** Whether a preview ends where the bytes do. */
    boolean previewIsWhole();

    /** All the bytes. It can be called once. */
    InputStream open() throws IOException;
}
