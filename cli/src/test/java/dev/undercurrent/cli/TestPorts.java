package dev.undercurrent.cli;

import dev.undercurrent.service.internal.process.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/**
 * Ports for child processes. A port that the system chose could be given to another process before the child has bound it, or while the
 * child is restarting. So each test process reserves a block of its own, as {@code e2e/support.js} does.
 */
final class TestPorts {
    /** The blocks end below 32768, from where Linux hands out ports by itself. */
    private static final int FIRST = 20_000;

    private static final int END = 32_000;
    private static final int BLOCK = 200;

    /** Listens on the block's first port for as long as this process lives, which tells others that the block is taken. */
    private static final ServerSocket RESERVATION = reserve();

    private static int given;

    private TestPorts() {}

    private static ServerSocket reserve() {
        for (int port = FIRST; port < END; port += BLOCK) {
            try {
                return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
            } catch (IOException taken) {
                // The next block may be free.
            }
        }
        throw new IllegalStateException("every block of ports from " + FIRST + " to " + END + " is taken");
    }

    /** A port on loopback that is free, and that no other test will be given while this one runs. */
    static synchronized int next() {
        for (int tried = 1; tried < BLOCK; tried++) {
            int port = RESERVATION.getLocalPort() + 1 + given++ % (BLOCK - 1);
            if (Ports.orAny(port) == port) {
                return port;
            }
        }
        throw new IllegalStateException("every port of the block at " + RESERVATION.getLocalPort() + " is taken");
    }
}
