package dev.undercurrent.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;

/**
 * One of the things that a row compares, in a child process that is idle between its turns: a {@link Worker}, or {@code peer.py}. The
 * child prints a line when it is ready, answers each line of milliseconds with its cost in such a turn, and ends when its input does.
 */
final class Side {
    private final Process process;

    Side(ProcessBuilder command) throws IOException {
        process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    }

    double turn(int millis) throws IOException {
        process.outputWriter(UTF_8).append(millis + "\n").flush();
        return Double.parseDouble(nextLine());
    }

    String nextLine() throws IOException {
        String line = process.inputReader(UTF_8).readLine();
        if (line == null) {
            throw new EOFException("A side of the row has ended before its time");
        }
        return line;
    }

    void close() throws IOException {
        process.getOutputStream().close();
        process.onExit().join();
    }
}
