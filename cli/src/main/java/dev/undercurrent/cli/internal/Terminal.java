package dev.undercurrent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.RedactedStream;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** The standard streams: data on one, and messages and progress on the other. */
public final class Terminal implements Progress {
    /** Work that ends sooner needs no progress bar. */
    private static final long PATIENCE_NANOS = 400_000_000L;

    private static final int WIDTH = 79;

    private final InputStream in;
    private final OutputStream out;
    private final PrintStream err;
    private final boolean outIsTerminal;
    private final boolean errIsTerminal;
    private boolean ofProcess;
    private String task = "";
    private String state = "";
    private long taskStart;
    private @Nullable ProgressBar bar;

    public Terminal(InputStream in, OutputStream out, PrintStream err, boolean outIsTerminal, boolean errIsTerminal) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.outIsTerminal = outIsTerminal;
        this.errIsTerminal = errIsTerminal;
    }

    /** The process's own streams. Java cannot tell which are terminals, so the launcher says. */
    public static Terminal system() {
        System.setErr(new PrintStream(new RedactedStream(new FileOutputStream(FileDescriptor.err)), true, UTF_8));
        // Nothing that a library prints may get into the data.
        System.setOut(System.err);
        String terminals = System.getProperty("undercurrent.terminals", "");
        Terminal terminal = new Terminal(
                new FileInputStream(FileDescriptor.in),
                new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 64 << 10),
                System.err,
                terminals.contains("out"),
                terminals.contains("err"));
        terminal.ofProcess = true;
        return terminal;
    }

    public static boolean isClosedOutput(Throwable e) {
        return Failure.causes(e)
                .anyMatch(cause -> cause instanceof IOException && "Broken pipe".equals(cause.getMessage()));
    }

    public InputStream in() {
        return in;
    }

    public OutputStream out() {
        return out;
    }

    /** Standard output, for a format that is no text. It throws if that is a terminal. */
    public OutputStream binaryOut() {
        if (outIsTerminal) {
            throw new InputException("--format parquet is no text: send it to a file, as in > results.parquet");
        }
        return out;
    }

    /** A path to whatever standard input is, so that a file behind it can be known. It is empty for a stream in memory. */
    public Optional<Path> inPath() {
        return ofProcess ? Optional.of(Path.of("/dev/stdin")) : Optional.empty();
    }

    /** The same for standard output. */
    public Optional<Path> outPath() {
        return ofProcess ? Optional.of(Path.of("/dev/stdout")) : Optional.empty();
    }

    public PrintStream err() {
        return err;
    }

    public boolean errIsTerminal() {
        return errIsTerminal;
    }

    public boolean outIsTerminal() {
        return outIsTerminal;
    }

    /** How the user called us, for commands that they are told to type. */
    public static String command() {
        return shellWord(System.getProperty("undercurrent.command", "undercurrent"));
    }

    /** The text as one word of a shell command. */
    public static String shellWord(String text) {
        return text.matches("[\\w./:,@%+=-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    public void say(String message) {
        err.println(bar == null ? message : "\r" + " ".repeat(WIDTH) + "\r" + message);
    }

    /** Writes a line of data, which may wait in a buffer until {@link #flush}. */
    public void print(byte[] line) {
        try {
            out.write(line);
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException("The output cannot be written: " + e.getMessage(), e);
        }
    }

    public void print(String line) {
        print(line.getBytes(UTF_8));
    }

    public void flush() {
        try {
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException("The output cannot be written: " + e.getMessage(), e);
        }
    }

    /** Progress that is told in lines where there is no terminal for a bar: for a wait that would puzzle otherwise. */
    public Progress announced() {
        return errIsTerminal ? this : new ProgressLog(this::say, System::nanoTime);
    }

    /** The same for work that is mostly quick, so that a scheduled job prints nothing about it. */
    public Progress ifSlow() {
        return errIsTerminal ? this : new ProgressLog(this::say, System::nanoTime, false);
    }

    /** A bar has room only for what comes before the first comma. */
    @Override
    public void describe(String state) {
        this.state = state.replaceFirst(",.*", "");
    }

    @Override
    public void report(String name, long done, long total) {
        if (!errIsTerminal) {
            return;
        }
        if (!name.equals(task)) {
            endBar();
            task = name;
            taskStart = System.nanoTime();
        }
        if (bar == null && done > 0 && done < total && System.nanoTime() - taskStart > PATIENCE_NANOS) {
            ProgressBarBuilder builder = new ProgressBarBuilder()
                    .setTaskName(Words.printable(name))
                    .setInitialMax(total)
                    .startsFrom(0, Duration.ofNanos(System.nanoTime() - taskStart))
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(200)
                    .setConsumer(new DelegatingProgressBarConsumer(text -> err.print("\r" + text), WIDTH));
            bar = (total > 1 << 21 ? builder.setUnit(" MB", 1 << 20) : builder).build();
        }
        if (bar != null) {
            bar.stepTo(done).setExtraMessage(state);
        }
        state = "";
        if (done >= total) {
            endBar();
            task = "";
        }
    }

    private void endBar() {
        if (bar != null) {
            bar.close();
            err.println();
            bar = null;
        }
    }

    /** Ends any progress bar and writes what data is left, if it still can be. */
    public void close() {
        endBar();
        try {
            out.flush();
        } catch (IOException alreadyReported) {
            // A command that succeeds has flushed, and one that fails has said why.
        }
    }
}
