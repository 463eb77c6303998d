package dev.undercurrent.serdes.internal.registry;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Sends requests to whichever of a registry's instances answers, with the credentials. */
final class Connection {
    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

    private final RegistrySettings settings;
    private final Http http;
    private final Optional<OAuthTokens> tokens;

    /** The URL that is asked first. */
    private int current;

    Connection(RegistrySettings settings) {
        this.settings = settings;
        http = new Http(settings.tls());
        // The registry's trust store may hold only its own authority, so the token endpoint is verified by Java's.
        tokens = settings.oauth().map(client -> new OAuthTokens(client, new Http(Optional.empty())));
    }

    /** {@code target} makes the request's address from an instance's URL. A request with a body is a POST. */
    synchronized Answer send(UnaryOperator<String> target, Optional<String> body) throws RegistryAwayException {
        Map<String, String> headers = new LinkedHashMap<>(settings.headers());
        headers.put("Accept", MEDIA_TYPE + ", application/json, */*");
        body.ifPresent(any -> headers.put("Content-Type", MEDIA_TYPE));
        if (tokens.isPresent()) {
            headers.put(RegistrySettings.AUTHORIZATION, "Bearer " + tokens.get().current());
        }
        for (int tried = 1; ; tried++) {
            try {
                Answer answer = http.send(target.apply(settings.urls().get(current)), headers, body);
                if (answer.status() == 401) {
                    tokens.ifPresent(OAuthTokens::forget);
                } else if (answer.status() == 404) {
                    // This instance may be behind the others.
                    turnToNext();
                }
                return answer;
            } catch (RegistryAwayException e) {
                turnToNext();
                if (tried == settings.urls().size()) {
                    throw e;
                }
            }
        }
    }

    private void turnToNext() {
        current = (current + 1) % settings.urls().size();
    }
}
