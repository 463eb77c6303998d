package dev.undercurrent.cli;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.regex.Pattern;

/** Requests to a running command's endpoints. */
final class Http {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    private static final int MOST_HOPS = 5;

    private Http() {}

    /** The address that a running service has printed. */
    static String url(Child service) {
        return Pattern.compile("http://[\\d.]+:\\d+")
                .matcher(service.awaitOutput("Live page").output())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
    }

    static HttpResponse<String> request(String method, String url) {
        return CLIENT.sendAsync(
                        HttpRequest.newBuilder(URI.create(url))
                                .method(method, HttpRequest.BodyPublishers.noBody())
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();
    }

    static HttpResponse<String> get(String url) {
        return request("GET", url);
    }

    /** The answer at the end of any redirects. */
    static HttpResponse<String> follow(String url) {
        HttpResponse<String> response = get(url);
        for (int hops = 0; hops < MOST_HOPS && response.statusCode() == 307; hops++) {
            response = get(response.headers().firstValue("Location").orElseThrow());
        }
        return response;
    }

    /** The sum of a metric's samples whose lines start with the text. */
    static double metric(String url, String start) {
        return get(url + "/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }
}
