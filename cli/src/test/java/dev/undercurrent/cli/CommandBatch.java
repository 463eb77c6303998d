package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;

/** Runs many short commands in one JVM, for the tests in {@code e2e}. */
final class CommandBatch {
    private CommandBatch() {}

    /**
     * Reads a command from each line of the input, with tabs between its arguments, and prints each command's output with a zero byte after
     * it. The first command that fails ends the process with its exit code.
     */
    public static void main(String[] none) throws IOException {
        for (String line : new String(System.in.readAllBytes(), UTF_8).lines().toList()) {
            Commands.Result result = Commands.run((Object[]) line.split("\t", -1));
            if (result.code() != 0) {
                System.err.println(line + ": " + result.err());
                System.exit(result.code());
            }
            System.out.writeBytes((result.out() + '\0').getBytes(UTF_8));
        }
        System.out.flush();
    }
}
