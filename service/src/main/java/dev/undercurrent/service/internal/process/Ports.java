package dev.undercurrent.service.internal.process;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.OptionalInt;

/** Ports on this machine. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    private Ports() {}

    public static InetSocketAddress address(String host, int port, String option) {
        if (port < 0 || port > 65_535) {
            throw new InputException(option + " is " + port + ", but must be from 0 (any free port) to 65535");
        }
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new InputException(Words.quote(host) + " is not an address of this machine");
        }
        return address;
    }

    /** The address's port if it is free, or some free port if that is 0. */
    public static OptionalInt free(InetSocketAddress address) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(address);
            return OptionalInt.of(socket.getLocalPort());
        } catch (IOException inUse) {
            return OptionalInt.empty();
        }
    }

    public static int anyFree() {
        return free(address(LOOPBACK, 0, "the port")).orElseThrow(() -> new Failure("There is no free port"));
    }

    /** The port if it is free on loopback, or else 0. */
    public static int orAny(int port) {
        return free(address(LOOPBACK, port, "the port")).orElse(0);
    }

    public static InputException inUse(InetSocketAddress address, String option) {
        return new InputException("Port " + address.getPort() + " on " + address.getHostString()
                + " is in use or not allowed: choose another with " + option);
    }
}
