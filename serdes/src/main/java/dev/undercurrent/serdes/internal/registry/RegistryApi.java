package dev.undercurrent.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** The requests of Confluent's REST API, which other registries also serve. */
final class RegistryApi {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final int MAX_REFERENCES = 256;

    /** A registry's own codes for an unknown subject, version and schema. A proxy's 404 has none of them. */
    private static final Set<String> NOT_FOUND = Set.of("40401", "40402", "40403");

    /** The statuses for a schema that is incompatible with the subject's others, or invalid. */
    private static final Set<Integer> REFUSED = Set.of(409, 422);

    private record Answer(int status, Map<String, Object> body) {
        String message() {
            return body.containsKey("message") ? ": " + Words.printable(String.valueOf(body.get("message"))) : "";
        }
    }

    private final RegistryAddress address;
    private final HttpClient client;

    /** The URL that answered last, which is asked first. */
    private int current;

    RegistryApi(RegistryAddress address) {
        this.address = address;
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
        address.tls().ifPresent(builder::sslContext);
        client = builder.build();
    }

    /** The schema with an id, or empty if the registry has none. */
    Optional<RegisteredSchema> schema(int id) throws RegistryAwayException {
        Optional<Map<String, Object>> found = get("/schemas/ids/" + id);
        if (found.isEmpty()) {
            return Optional.empty();
        }
        List<String> references = new ArrayList<>();
        addReferences(found.get(), new HashSet<>(), references);
        return Optional.of(new RegisteredSchema(
                String.valueOf(found.get().getOrDefault("schemaType", "AVRO")),
                String.valueOf(found.get().get("schema")),
                references));
    }

    /** One that the registry has lost is left out, and the schema's parser then names what is missing. */
    private void addReferences(Map<String, Object> schema, Set<String> seen, List<String> texts)
            throws RegistryAwayException {
        for (Object item : schema.get("references") instanceof List<?> list ? list : List.of()) {
            if (item instanceof Map<?, ?> reference && seen.size() < MAX_REFERENCES) {
                String path = versions(reference.get("subject")) + "/" + encoded(reference.get("version"));
                if (seen.add(path)) {
                    Optional<Map<String, Object>> found = get(path);
                    found = found.isPresent() ? found : get(path + "?deleted=true");
                    if (found.isPresent()) {
                        addReferences(found.get(), seen, texts);
                        texts.add(String.valueOf(found.get().get("schema")));
                    }
                }
            }
        }
    }

    private Optional<Map<String, Object>> get(String path) throws RegistryAwayException {
        Answer answer = send(path, Optional.empty());
        if (answer.status == 404 && NOT_FOUND.contains(String.valueOf(answer.body.get("error_code")))) {
            return Optional.empty();
        }
        require(answer, "schema");
        return Optional.of(answer.body);
    }

    /** Registers an Avro schema, if it is new, and returns its id. */
    int register(String subject, String schema) throws RegistryAwayException {
        Answer answer = send(versions(subject), Optional.of(Json.bytes(Map.of("schema", schema))));
        if (REFUSED.contains(answer.status)) {
            throw new InputException(
                    "The schema registry at " + address + " refuses the estimates' schema under " + subject
                            + answer.message() + ". Use another topics.output, or change the subject's compatibility");
        }
        try {
            return Integer.parseInt(require(answer, "id"));
        } catch (NumberFormatException e) {
            throw new RegistryAwayException("its answer has no schema id");
        }
    }

    private static String require(Answer answer, String field) throws RegistryAwayException {
        if (answer.status == 401 || answer.status == 403) {
            throw new RegistryAwayException("it refuses the credentials (HTTP " + answer.status + ")");
        }
        if (answer.status != 200 || !answer.body.containsKey(field)) {
            throw new RegistryAwayException(
                    "it answers with HTTP " + answer.status + " and no " + field + answer.message());
        }
        return String.valueOf(answer.body.get(field));
    }

    private static String versions(@Nullable Object subject) {
        return "/subjects/" + encoded(subject) + "/versions";
    }

    private static String encoded(@Nullable Object segment) {
        return URLEncoder.encode(String.valueOf(segment), UTF_8).replace("+", "%20");
    }

    /** Tries each URL in turn. Redirects are not followed, so credentials go nowhere else. */
    private synchronized Answer send(String path, Optional<byte[]> body) throws RegistryAwayException {
        String failure = "";
        List<String> urls = address.urls();
        for (int tried = 0; tried < urls.size(); tried++, current = (current + 1) % urls.size()) {
            HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(urls.get(current) + path))
                    .header("Accept", MEDIA_TYPE + ", application/json");
            address.authorization().ifPresent(value -> request.header("Authorization", value));
            body.ifPresent(bytes ->
                    request.header("Content-Type", MEDIA_TYPE).POST(HttpRequest.BodyPublishers.ofByteArray(bytes)));
            Future<HttpResponse<byte[]>> pending =
                    client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            try {
                HttpResponse<byte[]> response = pending.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
                if (response.statusCode() < 500) {
                    return new Answer(response.statusCode(), fields(response.body()));
                }
                failure = "it answers with HTTP " + response.statusCode();
            } catch (ExecutionException e) {
                failure = e.getCause() instanceof SSLException tls
                        ? "TLS fails: " + Words.printable(String.valueOf(tls.getMessage()))
                        : "no connection can be made";
            } catch (TimeoutException e) {
                failure = "it has not answered in " + TIMEOUT.toSeconds() + " seconds";
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            } finally {
                pending.cancel(true);
            }
        }
        throw new RegistryAwayException(failure);
    }

    private static Map<String, Object> fields(byte[] json) {
        try {
            Map<String, Object> fields = Json.readObject(json);
            fields.values().removeIf("null"::equals);
            return fields;
        } catch (IOException notJson) {
            return Map.of();
        }
    }
}
