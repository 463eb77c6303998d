package dev.undercurrent.serdes.internal.registry;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;

/** A schema registry on loopback, written from Confluent's API reference. */
public final class StandInRegistry implements AutoCloseable {
    public final AtomicInteger requests = new AtomicInteger();

    /** With any other status than 200, it answers every request with that. */
    public volatile int status = 200;

    public volatile String authorization;
    private final Map<String, Map<String, Object>> answers = new ConcurrentHashMap<>();
    private final List<String> posted = new ArrayList<>();
    private final HttpServer server;

    public StandInRegistry() {
        this(null);
    }

    public StandInRegistry(SSLContext tls) {
        try {
            InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
            server = tls == null ? HttpServer.create(address, 0) : HttpsServer.create(address, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (server instanceof HttpsServer secure) {
            secure.setHttpsConfigurator(new HttpsConfigurator(tls));
        }
        server.createContext("/", this::answer);
        server.start();
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://localhost:"
                + server.getAddress().getPort();
    }

    /** A client with these further settings. */
    public Registry client(String settings) {
        return new Registry(
                Configuration.parse("t", "input: {registry: {url: '" + url() + "', " + settings + "}}", Map.of())
                        .inputRegistry()
                        .orElseThrow());
    }

    /** Adds a schema, also as version 1 of the subject "s/ID", which others refer to by the id. */
    public void add(int id, String type, String text, int... references) {
        Map<String, Object> answer = new HashMap<>(Map.of(
                "schema",
                text,
                "references",
                Arrays.stream(references)
                        .mapToObj(other -> Map.of("name", "n", "subject", "s/" + other, "version", 1))
                        .toList()));
        if (!type.equals("AVRO")) {
            answer.put("schemaType", type);
        }
        answers.put("/schemas/ids/" + id, answer);
        answers.put("/subjects/s%2F" + id + "/versions/1", answer);
    }

    public synchronized List<String> posted() {
        return List.copyOf(posted);
    }

    private synchronized void answer(HttpExchange exchange) throws IOException {
        requests.incrementAndGet();
        Map<String, Object> body = answers.get(exchange.getRequestURI().getRawPath());
        int code = authorization != null
                        && !authorization.equals(exchange.getRequestHeaders().getFirst("Authorization"))
                ? 401
                : status;
        if (code != 200) {
            body = Map.of("message", "no");
        } else if (exchange.getRequestMethod().equals("POST")) {
            String schema = (String)
                    Json.readObject(exchange.getRequestBody().readAllBytes()).get("schema");
            posted.add(schema);
            add(1000 + posted.size(), "AVRO", schema);
            body = Map.of("id", 1000 + posted.size());
        } else if (body == null) {
            code = 404;
            body = Map.of("error_code", 40403, "message", "Schema not found");
        }
        byte[] bytes = Json.pretty(body);
        // An open connection would make each small answer wait for a delayed acknowledgement.
        exchange.getResponseHeaders().add("Connection", "close");
        exchange.sendResponseHeaders(code, bytes.length);
        exchange.getResponseBody().write(bytes);
        exchange.close();
    }

    public static byte[] framed(int id, byte[] content) {
        return ByteBuffer.allocate(Frame.HEADER_BYTES + content.length)
                .put(Frame.header(id))
                .put(content)
                .array();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
