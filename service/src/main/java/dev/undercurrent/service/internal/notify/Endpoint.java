package dev.undercurrent.service.internal.notify;

import dev.undercurrent.serdes.internal.config.ReceiverAddress;
import dev.undercurrent.serdes.internal.text.HttpAddress;
import dev.undercurrent.service.internal.process.Failure;
import java.net.ConnectException;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;

/** Posts JSON to one receiver. It follows no redirect, so credentials go nowhere else. */
final class Endpoint {
    /** For the whole of a request, from connecting to the end of the answer. */
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    /** A receiver that asks for a longer wait is tried again after this one. */
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofMinutes(10);

    private static final String UNKNOWN_HOST = "its host's name is unknown";

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(TIMEOUT)
            .build();
    private final URI url;
    private final Map<String, String> headers;

    Endpoint(ReceiverAddress address, Receiver receiver) {
        url = receiver.target(address.url());
        headers = address.headers();
    }

    /** Sends a request and waits for its answer. The HTTP client's own messages may quote the address, so none is passed on. */
    Answer post(byte[] json, Instant now) throws InterruptedException {
        URI target;
        try {
            target = new HttpAddress(url).reachable();
        } catch (UnknownHostException e) {
            return Answer.none(UNKNOWN_HOST);
        }
        HttpRequest.Builder request = HttpRequest.newBuilder(target)
                .header("Content-Type", "application/json")
                .header("User-Agent", "Undercurrent")
                .POST(HttpRequest.BodyPublishers.ofByteArray(json));
        headers.forEach(request::setHeader);
        Future<HttpResponse<Void>> pending = client.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
        try {
            HttpResponse<Void> response = pending.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            return Answer.of(
                    response.statusCode(),
                    retryAfter(response.headers().firstValue("Retry-After").orElse("0"), now));
        } catch (ExecutionException e) {
            return Answer.none(describe(e));
        } catch (TimeoutException e) {
            return Answer.none("it has not answered in " + TIMEOUT.toSeconds() + " seconds");
        } finally {
            pending.cancel(true);
        }
    }

    private static String describe(ExecutionException failure) {
        if (Failure.causes(failure).anyMatch(SSLException.class::isInstance)) {
            return "TLS fails, so check that it speaks https and that Java trusts its certificate";
        }
        if (Failure.causes(failure).anyMatch(UnresolvedAddressException.class::isInstance)) {
            return UNKNOWN_HOST;
        }
        return Failure.causes(failure).anyMatch(ConnectException.class::isInstance)
                ? "no connection can be made"
                : "the connection ended without an HTTP answer";
    }

    /** The wait that a Retry-After header asks for, in seconds or by a date. It is zero if the header is neither. */
    static Duration retryAfter(String header, Instant now) {
        try {
            Duration asked = header.matches("\\d{1,18}")
                    ? Duration.ofSeconds(Long.parseLong(header))
                    : Duration.between(now, DateTimeFormatter.RFC_1123_DATE_TIME.parse(header, Instant::from));
            return asked.isNegative() ? Duration.ZERO : Collections.min(List.of(asked, LONGEST_RETRY_AFTER));
        } catch (DateTimeException e) {
            return Duration.ZERO;
        }
    }
}
