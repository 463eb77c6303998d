package dev.undercurrent.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.text.HttpAddress;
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
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;

/**
 * A schema registry on loopback. It follows Confluent's source for contexts and GUIDs, Karapace's for access rules, and Apicurio's
 * for its own ids. It has a token endpoint too.
 */
public final class StandInRegistry implements AutoCloseable {
    /** {@code context} is empty, or like {@code :.site:}. */
    private record Entry(String context, String subject, int id, String type, String text, List<Integer> references) {}

    private record Reply(int status, Object body) {}

    /** Apicurio's global id of a schema is this much above its content id, so that a client cannot mistake one for the other. */
    public static final int GLOBAL_OFFSET = 2;

    private static final Reply NOT_FOUND = new Reply(404, Map.of("error_code", 40403, "message", "Schema not found"));

    public final AtomicInteger requests = new AtomicInteger();

    /** With any other status than 200, it answers every request with that. */
    public volatile int status = 200;

    public volatile String authorization;

    /** The subjects that the user may not read. */
    volatile Set<String> hidden = Set.of();

    volatile Headers lastHeaders;
    volatile int tokenSeconds = 3600;
    final List<String> tokenRequests = new CopyOnWriteArrayList<>();
    private final List<Entry> entries = new CopyOnWriteArrayList<>();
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

    /** Adds a schema as version 1 of the subject "s/ID", which others refer to by the id. */
    public void add(int id, String type, String text, int... references) {
        addTo("", "s/" + id, id, type, text, references);
    }

    void addTo(String context, String subject, int id, String type, String text, int... references) {
        entries.add(new Entry(
                context,
                subject,
                id,
                type,
                text,
                Arrays.stream(references).boxed().toList()));
    }

    public static UUID guid(int id) {
        return new UUID(7, id);
    }

    public synchronized List<String> posted() {
        return List.copyOf(posted);
    }

    private synchronized void answer(HttpExchange exchange) throws IOException {
        requests.incrementAndGet();
        Reply reply = reply(exchange);
        byte[] bytes = reply.body instanceof String text ? text.getBytes(UTF_8) : Json.pretty(reply.body);
        // An open connection would make each small answer wait for a delayed acknowledgement.
        exchange.getResponseHeaders().add("Connection", "close");
        exchange.sendResponseHeaders(reply.status, bytes.length);
        exchange.getResponseBody().write(bytes);
        exchange.close();
    }

    private Reply reply(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String given = exchange.getRequestHeaders().getFirst("Authorization");
        byte[] body = exchange.getRequestBody().readAllBytes();
        if (path.equals("/token")) {
            return token(given, new String(body, UTF_8));
        }
        lastHeaders = exchange.getRequestHeaders();
        int code = authorization != null && !authorization.equals(given) ? 401 : status;
        if (code != 200) {
            return new Reply(code, Map.of("message", "no"));
        }
        if (exchange.getRequestMethod().equals("POST")) {
            posted.add((String) Json.readObject(body).get("schema"));
            add(1000 + posted.size(), "AVRO", posted.get(posted.size() - 1));
            return new Reply(200, Map.of("id", 1000 + posted.size()));
        }
        if (path.equals("/subjects")) {
            return new Reply(
                    200,
                    find(any -> true)
                            .map(entry -> entry.context + entry.subject)
                            .toList());
        }
        if (path.startsWith("/apis/registry/v2/")) {
            return apicurio(path.substring("/apis/registry/v2".length()));
        }
        String subject =
                requireNonNullElse(exchange.getRequestURI().getQuery(), "").replace("subject=", "");
        // Confluent looks for the id in a context that has it under the subject, and then in the default context.
        Predicate<Entry> hasId = entry -> path.equals("/schemas/ids/" + entry.id);
        return Stream.<Predicate<Entry>>of(
                        hasId.and(entry ->
                                subject.equals(entry.subject) || (!subject.isEmpty() && subject.equals(entry.context))),
                        hasId.and(entry -> entry.context.isEmpty()),
                        (Entry entry) -> path.equals("/schemas/guids/" + guid(entry.id))
                                || path.equals("/subjects/" + entry.context + entry.subject + "/versions/1"))
                .flatMap(this::find)
                .findFirst()
                .map(StandInRegistry::confluent)
                .orElse(NOT_FOUND);
    }

    private Stream<Entry> find(Predicate<Entry> wanted) {
        return entries.stream().filter(entry -> !hidden.contains(entry.subject)).filter(wanted);
    }

    private static Reply confluent(Entry entry) {
        Map<String, Object> answer = new HashMap<>(Map.of(
                "schema",
                entry.text,
                "subject",
                entry.context + entry.subject,
                "references",
                entry.references.stream()
                        .map(other -> Map.of("name", "n", "subject", "s/" + other, "version", 1))
                        .toList()));
        if (!entry.type.equals("AVRO")) {
            answer.put("schemaType", entry.type);
        }
        return new Reply(200, answer);
    }

    private Reply apicurio(String path) {
        String content = path.replaceFirst("/references$", "");
        return find(entry -> Set.of(
                                "/ids/globalIds/" + (entry.id + GLOBAL_OFFSET),
                                "/ids/contentIds/" + entry.id,
                                "/groups/default/artifacts/a" + entry.id + "/versions/1")
                        .contains(content))
                .findFirst()
                .map(entry -> new Reply(
                        200,
                        content.equals(path)
                                ? entry.text
                                : entry.references.stream()
                                        .map(other -> Map.of("artifactId", "a" + other, "version", "1"))
                                        .toList()))
                .orElse(new Reply(404, Map.of("error_code", 404)));
    }

    /** Each new token takes the place of the last. */
    private Reply token(String credentials, String form) {
        if (!HttpAddress.basic("us:sesame").equals(credentials)) {
            return new Reply(401, Map.of("error", "invalid_client"));
        }
        tokenRequests.add(form);
        authorization = "Bearer t" + tokenRequests.size();
        return new Reply(200, Map.of("access_token", "t" + tokenRequests.size(), "expires_in", tokenSeconds));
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
