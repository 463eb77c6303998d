package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import java.io.IOException;

/** A command such as {@code filter}, whose fields are its options. It fails by throwing, and {@link Main} chooses the exit code. */
interface Subcommand {
    void run(Terminal terminal) throws IOException;
}
