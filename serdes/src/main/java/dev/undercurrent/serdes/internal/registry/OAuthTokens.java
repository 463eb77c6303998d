package dev.undercurrent.serdes.internal.registry;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.HttpAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Fetches access tokens with OAuth's grant of client credentials (RFC 6749, section 4.4), and renews each before it expires. */
final class OAuthTokens {
    /** Who we are to the token endpoint. */
    record Client(String endpoint, String id, String secret, Optional<String> scope) {
        @Override
        public String toString() {
            return id;
        }
    }

    /** A token is renewed after this share of its life, as Kafka's own clients do. */
    private static final double USED_SHARE = 0.8;

    /** The life of a token whose answer does not give it. */
    private static final long USUAL_SECONDS = 300;

    private final Client client;
    private final Http http;
    private @Nullable String token;
    private long renewAt;

    OAuthTokens(Client client, Http http) {
        this.client = client;
        this.http = http;
    }

    String current() throws RegistryAwayException {
        if (token != null && System.nanoTime() - renewAt < 0) {
            return token;
        }
        Answer answer = ask();
        String fetched = answer.field("access_token")
                .filter(text -> answer.status() == 200 && text.matches("[!-~]+"))
                .orElseThrow(() ->
                        new RegistryAwayException("the token endpoint gives no token, but HTTP " + answer.status()
                                + answer.field("error")
                                        .map(error -> " and " + Words.quote(error))
                                        .orElse("")));
        long seconds = answer.field("expires_in")
                .filter(text -> text.matches("\\d{1,9}"))
                .map(Long::valueOf)
                .orElse(USUAL_SECONDS);
        renewAt = System.nanoTime()
                + (long) (USED_SHARE * (double) Duration.ofSeconds(seconds).toNanos());
        token = fetched;
        return fetched;
    }

    private Answer ask() throws RegistryAwayException {
        Map<String, String> headers = Map.of(
                RegistrySettings.AUTHORIZATION,
                HttpAddress.basic(client.id + ":" + client.secret),
                "Content-Type",
                "application/x-www-form-urlencoded",
                "Accept",
                "application/json");
        String form = "grant_type=client_credentials"
                + client.scope
                        .map(scope -> "&scope=" + HttpAddress.encoded(scope))
                        .orElse("");
        try {
            return http.send(client.endpoint, headers, Optional.of(form));
        } catch (RegistryAwayException e) {
            throw new RegistryAwayException("the token endpoint cannot be asked: " + e.getMessage());
        }
    }

    /** The registry has refused the token, so the next request gets a new one. */
    void forget() {
        token = null;
    }
}
