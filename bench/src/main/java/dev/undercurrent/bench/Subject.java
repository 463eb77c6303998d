package dev.undercurrent.bench;

import java.io.IOException;
import java.util.List;

/** What can be a side of a row: a {@link Measurement} on this build or on another, or a library that {@code peer.py} times. */
interface Subject {
    /** The command of a {@link Side}. The options tell a {@link Worker}'s JVM its folder and its broker. */
    ProcessBuilder command(List<String> options) throws IOException;

    static ProcessBuilder peer(String workload, Object argument) {
        String python = System.getenv().getOrDefault("PYTHON", "python3");
        return new ProcessBuilder(python, Worker.CHECKOUT + "/bench/peer.py", workload, argument.toString());
    }
}
