package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.file.FileSource;
import dev.undercurrent.serdes.internal.file.PipeSource;
import dev.undercurrent.serdes.internal.file.Source;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The file of ticks that a command reads, and what it says about the rows that it cannot use. */
final class FileOptions {
    @Parameters(paramLabel = "FILE", description = "Ticks as CSV, TSV or JSON Lines; - for standard input.")
    String file;

    @Option(
            names = "--series",
            paramLabel = "NAME",
            description = "The series of rows that name none. Default: the file's name, without its ending.")
    @Nullable
    String series;

    @Option(names = "--strict", description = "Exit with 2 if any row is rejected.")
    boolean strict;

    /** Takes a tick, or refuses it. */
    @FunctionalInterface
    interface Taker {
        void take(String series, Tick tick) throws RejectedException, IOException;
    }

    /** How many rows were taken and rejected. */
    static final class Tally {
        long taken;
        long rejected;
        final Map<String, Long> reasons = new TreeMap<>();
    }

    private String name() {
        return file.equals("-") ? "stdin" : file;
    }

    /** Looks the file over. {@code caughtUp} runs whenever a pipe has nothing more for now. */
    TickFile open(InputMapping input, Terminal terminal, Progress progress, Runnable caughtUp) {
        try {
            Path path = Path.of(name());
            Source source = file.equals("-")
                    ? new PipeSource(name(), terminal.in(), caughtUp)
                    : Files.isRegularFile(path)
                            ? new FileSource(path, progress)
                            : new PipeSource(name(), Files.newInputStream(path), caughtUp);
            String stem = String.valueOf(path.getFileName())
                    .replaceFirst("(?i)\\.gz$", "")
                    .replaceFirst("(?<=.)\\.[A-Za-z]+$", "");
            return new TickFile(source, input, series != null ? series : stem, terminal::say);
        } catch (IOException e) {
            throw InputException.unreadable(Path.of(name()), e);
        } catch (InvalidPathException e) {
            throw new InputException(Words.quote(file) + " is not a path that this locale allows: set LC_ALL=C.UTF-8");
        }
    }

    /** Gives each row to {@code taker}, and reports each that it or the file rejects. */
    Tally read(TickFile ticks, Terminal terminal, Progress progress, Taker taker) {
        Tally tally = new Tally();
        TickFile.Sink sink = new TickFile.Sink() {
            @Override
            public void tick(long line, String name, Tick tick) {
                try {
                    taker.take(name, tick);
                    tally.taken++;
                } catch (RejectedException e) {
                    rejected(line, e.rejection());
                } catch (IOException e) {
                    throw new UncheckedIOException(e.getMessage(), e);
                }
            }

            @Override
            public void rejected(long line, Rejection rejection) {
                tally.rejected++;
                tally.reasons.merge(rejection.reason().label(), 1L, Long::sum);
                terminal.say(name() + ":" + line + ": " + rejection.reason().label() + ": " + rejection.message());
            }
        };
        try {
            ticks.read(sink, progress);
        } catch (IOException e) {
            throw InputException.unreadable(Path.of(name()), e);
        }
        return tally;
    }

    /** Sums up the rejections, and throws if they make the command a failure. */
    void judge(Tally tally, Terminal terminal) {
        String summary =
                name() + ": " + tally.rejected + " of " + (tally.taken + tally.rejected) + " rows were rejected ("
                        + tally.reasons.entrySet().stream()
                                .map(entry -> entry.getValue() + " " + entry.getKey())
                                .collect(Collectors.joining(", "))
                        + ")";
        if (tally.taken + tally.rejected == 0) {
            throw new InputException(name() + ": there are no rows of data");
        }
        if (tally.taken == 0 || (strict && tally.rejected > 0)) {
            throw new InputException(summary);
        }
        if (tally.rejected > 0) {
            terminal.say(summary);
        }
    }
}
