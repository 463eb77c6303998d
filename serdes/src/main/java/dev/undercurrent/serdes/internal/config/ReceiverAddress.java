package dev.undercurrent.serdes.internal.config;

import java.net.URI;
import java.util.List;
import java.util.Map;

/**
 * Where a receiver of notifications listens, and how to be let in. All of it is secret: the path of a Slack URL is its password.
 *
 * @param url without a user or a password, which are among the headers
 * @param secrets the texts that must never be shown, longest first
 */
public record ReceiverAddress(URI url, Map<String, String> headers, List<String> secrets) {
    @Override
    public String toString() {
        return ClientSettings.HIDDEN;
    }
}
