package dev.undercurrent.serdes.internal.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Something that the user gave, a call, a configuration or a file, is wrong. The message is all that they need. */
public final class InputException extends IllegalArgumentException {
    public InputException(String message) {
        super(message);
    }

    public static InputException unreadable(Path file, IOException cause) {
        String why = cause instanceof NoSuchFileException
                ? "there is no such file"
                : cause instanceof AccessDeniedException
                        ? "permission to read it is denied"
                        : Files.isDirectory(file)
                                ? "it is a folder, not a file"
                                : "it cannot be read: " + cause.getMessage();
        return new InputException(file + ": " + why);
    }
}
