package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A server on loopback that keeps what is posted to each path. */
final class Webhooks implements AutoCloseable {
    /** The paths that answer with HTTP 503. */
    final Set<String> down = ConcurrentHashMap.newKeySet();

    private final List<Map.Entry<String, String>> taken = new CopyOnWriteArrayList<>();
    private final HttpServer server;

    Webhooks() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                String path = exchange.getRequestURI().getPath();
                String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                boolean up = !down.contains(path);
                if (up) {
                    taken.add(Map.entry(path, body));
                }
                exchange.sendResponseHeaders(up ? 200 : 503, -1);
            }
        });
        server.start();
    }

    String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    List<String> bodies(String path) {
        return taken.stream()
                .filter(request -> request.getKey().equals(path))
                .map(Map.Entry::getValue)
                .toList();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
