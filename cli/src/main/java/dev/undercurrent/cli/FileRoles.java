package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files that a command reads and writes. It refuses an output that is also an input or another output, under whatever name. */
final class FileRoles {
    /** A chain of more symbolic links than this is a loop, as it is to Linux. */
    private static final int MAX_LINKS = 40;

    /** {@code name} is what a message calls the file. */
    private record Role(String name, Path path) {}

    private final Terminal terminal;
    private final List<Role> inputs = new ArrayList<>();
    private final List<Role> outputs = new ArrayList<>();

    /** Starts with the configuration, the files that it names, and standard output. */
    FileRoles(ConfigFile config, Configuration configuration, Terminal terminal) {
        this.terminal = terminal;
        if (config.file != null) {
            inputs.add(new Role("the configuration, " + config.file, config.file));
        }
        configuration
                .entries()
                .files()
                .forEach(path -> inputs.add(new Role(path + ", which the configuration names", path)));
        terminal.outPath().ifPresent(path -> outputs.add(new Role("standard output", path)));
    }

    FileRoles reading(FileOptions file) {
        file.path()
                .or(terminal::inPath)
                .ifPresent(path -> inputs.add(new Role(file.name() + ", which is the file of ticks", path)));
        return this;
    }

    /** Adds a further file that is read, if its option is given. */
    FileRoles reading(String option, @Nullable Path path) {
        if (path != null) {
            inputs.add(new Role(option + " " + path, path));
        }
        return this;
    }

    /** The same for a file that the command may replace by another. It then has the role of that one. */
    FileRoles readingUnlessReplaced(String option, @Nullable Path path, @Nullable Path replacement) {
        return path != null && replacement != null && overwrites(replacement, path) ? this : reading(option, path);
    }

    /** Adds the file that an option names, if it is given. */
    FileRoles writing(String option, @Nullable Path path) {
        if (path != null) {
            outputs.add(new Role(option + " " + path, path));
        }
        return this;
    }

    /** Throws if an output would overwrite another file of the command. It must be called before anything is written. */
    void requireDistinct() {
        List<Role> taken = new ArrayList<>(inputs);
        for (Role output : outputs) {
            for (Role other : taken) {
                if (overwrites(output.path, other.path)) {
                    throw new InputException(output.name + " is the same file as " + other.name
                            + ", so nothing is written: name another file");
                }
            }
            taken.add(output);
        }
    }

    /** Throws if the file that an option names, if it is given, cannot be written. It leaves the file as it is. */
    static void requireWritable(String option, @Nullable Path path) {
        if (path == null) {
            return;
        }
        Path folder = path.toAbsolutePath().resolveSibling("");
        boolean writable = Files.exists(path)
                ? !Files.isDirectory(path) && Files.isWritable(path)
                : Files.isDirectory(folder) && Files.isWritable(folder);
        if (!writable) {
            throw unwritable(option, path);
        }
    }

    static InputException unwritable(String option, Path path) {
        return new InputException(
                option + " is " + path + ", but must be a file in a folder that exists and can be written");
    }

    /** A device or a pipe, such as /dev/null, has no contents to lose. */
    private static boolean overwrites(Path output, Path other) {
        try {
            return Files.exists(output)
                    ? Files.isRegularFile(output) && Files.exists(other) && Files.isSameFile(output, other)
                    : placeOf(output).equals(placeOf(other));
        } catch (IOException unreachable) {
            // Whatever opens the file will say what is wrong with it.
            return false;
        }
    }

    /** Where writing to the path would create a file, which may be at the end of a dangling link. */
    private static Path placeOf(Path path) throws IOException {
        Path place = path.toAbsolutePath();
        for (int links = 0; links < MAX_LINKS && Files.isSymbolicLink(place); links++) {
            place = place.resolveSibling(Files.readSymbolicLink(place));
        }
        Path folder = place.getParent();
        return folder == null ? place : folder.toRealPath().resolve(place.getFileName());
    }
}
