package dev.undercurrent.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.OptionalDouble;

/** Times another library, by {@code peer.py}. */
final class Peer {
    private Peer() {}

    /** Its nanoseconds for a tick, or empty if Python cannot import and run it. */
    static OptionalDouble nanos(String workload, Object argument) throws IOException, InterruptedException {
        ProcessBuilder python = new ProcessBuilder(
                        "sh",
                        "-c",
                        "exec \"${PYTHON:-python3}\" \"$@\"",
                        "sh",
                        System.getProperty("peer.script"),
                        workload,
                        argument.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        python.environment().put("OMP_NUM_THREADS", "1");
        Process process = python.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return process.waitFor() == 0 ? OptionalDouble.of(Double.parseDouble(output)) : OptionalDouble.empty();
    }

    /** Prints a row that says how many times as fast as a peer we are. */
    static void row(String what, double ours, OptionalDouble peer, double target) {
        if (peer.isPresent()) {
            Table.atLeast(
                    what,
                    peer.getAsDouble() / ours,
                    target,
                    "× as fast",
                    Table.micros(ours) + ", " + Table.micros(peer.getAsDouble()));
        } else {
            Table.row(
                    what,
                    "not measured",
                    "≥ " + Table.digits(target) + "× as fast",
                    Table.micros(ours) + "; Python cannot import and run the peer");
        }
    }
}
