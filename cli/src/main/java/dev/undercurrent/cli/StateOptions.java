package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.serdes.internal.saved.StateFile;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The state that a command starts from, and where it saves the state that it ends with. */
final class StateOptions {
    @Option(
            names = "--load-state",
            paramLabel = "STATE",
            description = "Go on from this state file. Rows that it has already had are counted and skipped.")
    @Nullable
    Path load;

    @Option(
            names = "--save-state",
            paramLabel = "STATE",
            description =
                    "Save the state after the last row, with its last window left open. It may be the file that was loaded.")
    @Nullable
    Path save;

    /** Adds its files to those of a command. The state that is saved takes its place only at the very end, so it may replace the one that was loaded. */
    FileRoles addTo(FileRoles roles) {
        return roles.readingUnlessReplaced("--load-state", load, save).writing("--save-state", save);
    }

    /** The file to start from, once it has been found whole. */
    Optional<StateFile> open(Terminal terminal) {
        return Optional.ofNullable(load).map(path -> StateFile.open(path, terminal.ifSlow()));
    }
}
