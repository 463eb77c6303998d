package dev.undercurrent.serdes.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An address that starts with http:// or https://. Java's own class gives no host, user or port for one whose host has an underscore, as
 * the names of Compose's services often do.
 */
public record HttpAddress(URI uri) {
    /** What a message says that an address must be. */
    public static final String RULE =
            "must be an address that starts with http:// or https://, with any special character of a password"
                    + " percent-encoded. Under https, Java cannot verify a host whose name has an underscore";

    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[[^]]+]|[\\w.-]+)(?::(\\d{1,5}))?");
    private static final int LAST_PORT = 65_535;

    /** Empty if the text is no such address. Nothing is thrown, since a message would quote any password in it. */
    public static Optional<HttpAddress> parse(String text) {
        try {
            URI uri = new URI(text);
            boolean http = "http".equals(uri.getScheme()) || ("https".equals(uri.getScheme()) && uri.getHost() != null);
            if (!http || uri.getRawAuthority() == null || uri.getRawAuthority().matches(".*@.*@.*")) {
                return Optional.empty();
            }
            HttpAddress address = new HttpAddress(uri);
            Matcher server = HOST_AND_PORT.matcher(address.hostAndPort());
            return server.matches() && (server.group(2) == null || Integer.parseInt(server.group(2)) <= LAST_PORT)
                    ? Optional.of(address)
                    : Optional.empty();
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    private String hostAndPort() {
        return uri.getRawAuthority().replaceFirst(".*@", "");
    }

    /** The user and the password before the host, if there are any. */
    public Optional<String> user() {
        String authority = uri.getAuthority();
        return Optional.of(authority.lastIndexOf('@')).filter(at -> at >= 0).map(at -> authority.substring(0, at));
    }

    /** The address without those. */
    public String withoutUser() {
        return at(hostAndPort());
    }

    private String at(String server) {
        return uri.getScheme() + "://" + server + uri.getRawPath()
                + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    }

    /** An address that Java's HTTP client takes. A host with an underscore is looked up, and replaced by its number. */
    public URI reachable() throws UnknownHostException {
        if (uri.getHost() != null) {
            return uri;
        }
        String host = hostAndPort().replaceFirst(":.*", "");
        String number = InetAddress.getByName(host).getHostAddress().replaceFirst("%.*", "");
        return URI.create(at(bracketed(number) + hostAndPort().substring(host.length())));
    }

    /** A host as an address has it, where an IPv6 number is in brackets. */
    public static String bracketed(String host) {
        return host.contains(":") ? "[" + host + "]" : host;
    }

    /** Text as one segment of a path, or as a value in a query or a form. */
    public static String encoded(Object text) {
        return URLEncoder.encode(text.toString(), UTF_8).replace("+", "%20");
    }

    /** The value of the header {@code Authorization} for a user and a password, which are joined by a colon. */
    public static String basic(String userAndPassword) {
        return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
    }
}
