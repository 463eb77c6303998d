package dev.undercurrent.service.internal.process;

import dev.undercurrent.filters.internal.io.text.Words;
import java.util.Objects;
import java.util.stream.Stream;

/** Something outside the user's input went wrong, and the message says all that there is to say. */
public class Failure extends RuntimeException {
    public Failure(String message) {
        super(message);
    }

    /** The innermost cause's message, which is the one that says what happened. */
    public static String rootMessage(Throwable e) {
        Throwable root = causes(e)
                .reduce((outer, inner) -> inner.getMessage() == null ? outer : inner)
                .orElse(e);
        return Words.printable(Objects.requireNonNullElse(root.getMessage(), root.toString()));
    }

    /** The exception and its causes, outermost first. */
    public static Stream<Throwable> causes(Throwable e) {
        return Stream.iterate(e, Objects::nonNull, Throwable::getCause).limit(50);
    }
}
