package dev.undercurrent.service.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.undercurrent.serdes.internal.text.HttpAddress;
import dev.undercurrent.service.internal.process.Ports;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** The read-only HTTP server. */
public final class Endpoints implements AutoCloseable {
    public static final String TEXT = "text/plain; charset=utf-8";
    public static final String JSON = "application/json";

    /** The answers that are built and sent at one time, apart from probes. It bounds the heap that large ones take. */
    private static final int TURNS = 8;

    /** An answer, with any headers beyond those that every answer has. */
    public record Response(int status, String type, ByteBuffer body, Map<String, String> headers) {
        public static Response of(int status, String type, byte[] body) {
            return new Response(status, type, ByteBuffer.wrap(body), Map.of());
        }

        /** The same answer with this one header. */
        public Response with(String header, String value) {
            return new Response(status, type, body, Map.of(header, value));
        }

        public static Response text(int status, String text) {
            return of(status, TEXT, (text + "\n").getBytes(UTF_8));
        }
    }

    /** Answers for a path, or for every path below one that ends in a slash and a star. */
    @FunctionalInterface
    public interface Route {
        /** {@code rest} is what the star stood for, decoded. */
        Response answer(String rest, Map<String, String> query);
    }

    private final HttpServer server;
    private final ExchangeThreads threads = new ExchangeThreads();
    private final Semaphore turns = new Semaphore(TURNS, true);
    private final Set<String> probes = ConcurrentHashMap.newKeySet();
    private final Map<String, Route> routes = new ConcurrentHashMap<>();

    public Endpoints(String host, int port) {
        // The seconds for which a client that stalls can hold its thread, and its turn.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "5");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "30");
        InetSocketAddress address = Ports.address(host, port, "--http-port");
        try {
            server = HttpServer.create(address, ExchangeThreads.MOST);
        } catch (IOException e) {
            throw Ports.inUse(address, "--http-port");
        }
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public void route(String path, Route route) {
        routes.put(path, route);
    }

    /** A route that is answered at once, however many other requests wait for their turns. */
    public void probe(String path, Route route) {
        probes.add(path);
        route(path, route);
    }

    public String url() {
        InetSocketAddress address = server.getAddress();
        String host = address.getAddress().isAnyLocalAddress() ? Ports.LOOPBACK : address.getHostString();
        return "http://" + HttpAddress.bracketed(host) + ":" + address.getPort();
    }

    private void handle(HttpExchange exchange) throws IOException {
        if (probes.contains(Objects.requireNonNullElse(exchange.getRequestURI().getPath(), ""))) {
            respond(exchange);
            return;
        }
        try {
            turns.acquire();
        } catch (InterruptedException cutOff) {
            // The server closes the connection of a handler that throws.
            throw new InterruptedIOException("cut off while it waited for its turn");
        }
        try {
            respond(exchange);
        } finally {
            turns.release();
        }
    }

    private void respond(HttpExchange exchange) throws IOException {
        try (exchange) {
            boolean head = exchange.getRequestMethod().equals("HEAD");
            Response response = head || exchange.getRequestMethod().equals("GET")
                    ? answer(exchange.getRequestURI())
                    : Response.text(405, "only GET is allowed");
            com.sun.net.httpserver.Headers headers = exchange.getResponseHeaders();
            headers.set("Content-Type", response.type);
            response.headers.forEach(headers::set);
            headers.set("Allow", "GET, HEAD");
            headers.set("Cache-Control", "no-store");
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set(
                    "Content-Security-Policy",
                    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'");
            exchange.sendResponseHeaders(response.status, head ? -1 : response.body.remaining());
            if (!head) {
                Channels.newChannel(exchange.getResponseBody()).write(response.body.duplicate());
            }
        }
    }

    private Response answer(URI uri) {
        String path = Objects.requireNonNullElse(uri.getPath(), "");
        int slash = path.indexOf('/', 1);
        Route route = routes.get(slash < 0 ? path : path.substring(0, slash) + "/*");
        if (route == null) {
            return Response.text(404, "not found");
        }
        Map<String, String> query = new HashMap<>();
        for (String pair : Objects.requireNonNullElse(uri.getRawQuery(), "").split("&", -1)) {
            String[] parts = pair.split("=", 2);
            query.put(parts[0], parts.length < 2 ? "" : URLDecoder.decode(parts[1], UTF_8));
        }
        return route.answer(slash < 0 ? "" : path.substring(slash + 1), query);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.close();
    }
}
