package dev.undercurrent.serdes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Simulator;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EstimateSerdeTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "model: {type: local-trend, processSd: 1, slopeSd: 0.1, noiseSd: 1}, smoothing: {lag: 2}, forecast: {steps: 2, quantiles: [1e-4, 0.5], below: 0, above: 1, shortfall: [0.01]}, learning: online-em, filter: {particles: 50}",
                "model: {type: markov-chain, mean: [0, 1], sd: [1, 1], transition: [[0.9, 0.1], [0.1, 0.9]]}, filter: forward",
                "model: {type: linear-gaussian, transition: 0.5, processCovariance: 1, observation: [[1], [2]], noiseCovariance: [[1, 0], [0, 1]]}, filter: {type: amortized, iterations: 2}"
            })
    void aConsumerReadsBackEveryField(String settings) {
        Rule rule = Configuration.parse("test", "series: [{" + settings + "}]", Map.of())
                .rules(Progress.SILENT)
                .all()
                .get(0);
        Simulator simulator = new Simulator(rule, "a", 1);
        Series series = new Series("\"é\" <b>", rule);
        List<Estimate> estimates = new ArrayList<>();
        for (int step = 0; step < 50; step++) {
            double[] values = simulator.next();
            values[0] = step % 7 == 0 ? Double.NaN : values[0];
            series.accept(Tick.of(values).at(Instant.ofEpochMilli(1001L * step)), estimates::add);
        }
        try (EstimateSerde serde = new EstimateSerde()) {
            assertThat(estimates).hasSize(50).allSatisfy(estimate -> {
                byte[] bytes = serde.serializer().serialize("topic", estimate);
                assertThat(serde.serializer()
                                .serialize("topic", serde.deserializer().deserialize("topic", bytes)))
                        .isEqualTo(bytes);
                assertThat(serde.deserializer().deserialize("topic", bytes))
                        .isEqualTo(estimate)
                        .hasSameHashCodeAs(estimate);
            });
            assertThatThrownBy(() -> serde.deserializer().deserialize("topic", "[1]".getBytes(UTF_8)))
                    .isInstanceOf(org.apache.kafka.common.errors.SerializationException.class);
        }
    }
}
