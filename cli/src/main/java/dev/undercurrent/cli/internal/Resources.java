package dev.undercurrent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Files that are packed with the commands. */
public final class Resources {
    private Resources() {}

    /** The text of a file beside the commands' classes, or anywhere on the class path if its name starts with a slash. */
    public static String text(String name) {
        try (InputStream in =
                Resources.class.getResourceAsStream(name.startsWith("/") ? name : "/dev/undercurrent/cli/" + name)) {
            return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
