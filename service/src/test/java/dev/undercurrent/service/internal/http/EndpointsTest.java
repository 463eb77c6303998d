package dev.undercurrent.service.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.service.internal.process.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EndpointsTest {
    /** More than the sockets' buffers take, so that the server waits for a client that does not read. */
    private static final byte[] LARGE = new byte[32 << 20];

    @ParameterizedTest
    @ValueSource(
            strings = {"GET /large HTTP/1.1\r\nHost: x\r\n\r\n", "GET /metrics HTTP/1.1\r\nHost: x\r\n\r\n", "GET /lar"
            })
    void aProbeIsAnsweredWhileMoreClientsStallThanThereAreThreads(String request)
            throws IOException, InterruptedException {
        List<Socket> stalled = new ArrayList<>();
        try (Endpoints endpoints = new Endpoints(Ports.LOOPBACK, 0)) {
            endpoints.route("/large", (rest, query) -> Endpoints.Response.of(200, Endpoints.TEXT, LARGE));
            endpoints.probe("/metrics", (rest, query) -> Endpoints.Response.of(200, Endpoints.TEXT, LARGE));
            endpoints.probe("/health", (rest, query) -> Endpoints.Response.text(200, "alive"));
            URI health = URI.create(endpoints.url() + "/health");
            for (int client = 0; client < ExchangeThreads.MOST + 20; client++) {
                Socket socket = new Socket();
                stalled.add(socket);
                socket.setReceiveBufferSize(1024);
                socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), health.getPort()));
                socket.getOutputStream().write(request.getBytes(UTF_8));
            }

            // The server itself would cut the first of these clients off after five seconds.
            HttpResponse<String> answer = HttpClient.newBuilder()
                    .proxy(HttpClient.Builder.NO_PROXY)
                    .build()
                    .send(
                            HttpRequest.newBuilder(health)
                                    .timeout(Duration.ofSeconds(4))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString());
            assertThat(answer.body()).isEqualTo("alive\n");
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }
}
