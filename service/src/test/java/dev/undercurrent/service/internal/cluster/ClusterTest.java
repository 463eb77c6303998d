package dev.undercurrent.service.internal.cluster;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.service.internal.process.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ClusterTest {
    /** The admin client by itself would wait for a minute. */
    @Test
    @Timeout(30)
    void anImpatientViewSoonGivesUpOnABrokerThatIsSilent() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Cluster cluster =
                        new Cluster(Map.of("bootstrap.servers", Ports.LOOPBACK + ":" + silent.getLocalPort()))) {
            assertThatThrownBy(() -> cluster.impatient().describe("changelog")).isInstanceOf(TimeoutException.class);
        }
    }
}
