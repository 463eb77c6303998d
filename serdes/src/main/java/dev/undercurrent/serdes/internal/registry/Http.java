package dev.undercurrent.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.HttpAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.errors.InterruptException;

/** Sends one request and waits a limited time for its answer. Redirects are not followed, so credentials go nowhere else. */
final class Http {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    private final HttpClient client;

    Http(Optional<SSLContext> tls) {
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
        tls.ifPresent(builder::sslContext);
        client = builder.build();
    }

    /** A request with a body is a POST. It throws if there is no answer, or one that only says that the server has failed. */
    Answer send(String url, Map<String, String> headers, Optional<String> body) throws RegistryAwayException {
        HttpRequest.Builder request;
        try {
            request = HttpRequest.newBuilder(new HttpAddress(URI.create(url)).reachable());
        } catch (UnknownHostException e) {
            throw new RegistryAwayException("its host's name is unknown");
        }
        headers.forEach(request::header);
        body.ifPresent(text -> request.POST(HttpRequest.BodyPublishers.ofString(text)));
        Future<HttpResponse<String>> pending =
                client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
        try {
            HttpResponse<String> response = pending.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            if (response.statusCode() >= 500) {
                throw new RegistryAwayException("it answers with HTTP " + response.statusCode());
            }
            return new Answer(response.statusCode(), response.body());
        } catch (ExecutionException e) {
            throw new RegistryAwayException(
                    e.getCause() instanceof SSLException tls
                            ? "TLS fails: " + Words.printable(String.valueOf(tls.getMessage()))
                            : "no connection can be made");
        } catch (TimeoutException e) {
            throw new RegistryAwayException("it has not answered in " + TIMEOUT.toSeconds() + " seconds");
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } finally {
            pending.cancel(true);
        }
    }
}
