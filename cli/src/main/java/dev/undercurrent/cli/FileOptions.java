package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.file.Containers;
import dev.undercurrent.serdes.internal.file.FileSource;
import dev.undercurrent.serdes.internal.file.PipeSource;
import dev.undercurrent.serdes.internal.file.Source;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.record.Mapping;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file of ticks that a command reads, and how strictly. */
final class FileOptions {
    @Parameters(
            paramLabel = "FILE",
            description = "Ticks as a table, Parquet, GPX, JSON Lines or another input.format; - for standard input.")
    String file;

    @Option(
            names = "--series",
            paramLabel = "NAME",
            description = "The series of rows that name none. Default: the file's name, without its ending.")
    @Nullable
    String series;

    @Option(names = "--strict", description = "Exit with 2 if any row is rejected.")
    boolean strict;

    /** The default options for a file. */
    static FileOptions of(String file) {
        FileOptions options = new FileOptions();
        options.file = file;
        return options;
    }

    String name() {
        return file.equals("-") ? "stdin" : file;
    }

    /** Looks the file over. {@code caughtUp} runs whenever a pipe has nothing more for now. */
    TickFile open(InputMapping input, Terminal terminal, Progress progress, Runnable caughtUp) {
        try {
            return new TickFile(source(terminal, progress, caughtUp), input, origin(), terminal::say);
        } catch (IOException e) {
            throw InputException.unreadable(Path.of(name()), e);
        }
    }

    /** Empty for standard input. */
    Optional<Path> path() {
        try {
            return file.equals("-") ? Optional.empty() : Optional.of(Path.of(file));
        } catch (InvalidPathException e) {
            throw new InputException(Words.quote(file) + " is not a path that this locale allows: set LC_ALL=C.UTF-8");
        }
    }

    Source source(Terminal terminal, Progress progress, Runnable caughtUp) throws IOException {
        Optional<Path> path = path();
        if (path.isEmpty()) {
            return Containers.rereadable(new PipeSource(name(), terminal.in(), caughtUp));
        }
        return Files.isRegularFile(path.get())
                ? new FileSource(path.get(), progress)
                : Containers.rereadable(new PipeSource(name(), Files.newInputStream(path.get()), caughtUp));
    }

    Mapping.Origin origin() {
        String stem = String.valueOf(Path.of(name()).getFileName())
                .replaceFirst("(?i)\\.gz$", "")
                .replaceFirst("(?<=.)\\.[A-Za-z]+$", "");
        return Mapping.Origin.ofFile(series, stem);
    }

    void read(TickFile ticks, TickFile.Sink sink, Progress progress) {
        try {
            ticks.read(sink, progress);
        } catch (IOException e) {
            throw InputException.unreadable(Path.of(name()), e);
        }
    }
}
