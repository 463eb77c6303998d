package dev.undercurrent.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.Windows;
import dev.undercurrent.filters.spec.GroupSpec;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.filters.spec.WindowSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.junit.jupiter.api.Test;

class LibraryWindowsTest {
    private static final Windows WINDOWS = Windows.of(
            WindowSpec.of("x", Duration.ofSeconds(2)).takeEach("sum"),
            GroupSpec.of("g", Duration.ofSeconds(1), "a", "b"));

    @Test
    void aGroupCrossesTheRepartitionWithItsRejections() {
        StreamsBuilder builder = new StreamsBuilder();
        Undercurrent.Filtered<String> filtered = Undercurrent.of(
                        Rule.builder(Models.autoJoint().values("a", "b"))
                                .match("g")
                                .build(),
                        Rule.builder(Models.autoLevel()).build())
                .withWindows(WINDOWS)
                .filter(
                        builder.stream("in", Consumed.with(Serdes.String(), Serdes.String())),
                        text -> Tick.of(Double.parseDouble(text)));
        List<String> results = new ArrayList<>();
        filtered.estimates().foreach((name, estimate) -> results.add(name + Arrays.toString(estimate.observed())));
        filtered.rejections()
                .foreach((name, rejected) ->
                        results.add(name + " " + rejected.rejection().reason()));
        Properties settings = new Properties();
        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, "test");
        try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), settings, Instant.EPOCH)) {
            TestInputTopic<String, String> input =
                    driver.createInputTopic("in", new StringSerializer(), new StringSerializer());
            for (String record :
                    List.of("a 1 0", "b 2 0", "x 3 0", "x 4 1", "a 5 1", "b no 1", "b 6 1", "a 7 0", "y 8 1")) {
                String[] parts = record.split(" ", 3);
                input.pipeInput(parts[0], parts[1], 1000 * Long.parseLong(parts[2]));
            }
            assertThat(results).containsExactly("b UNREADABLE", "g[1.0, 2.0]", "a LATE", "y[8.0]");
            results.clear();
            driver.advanceWallClockTime(Duration.ofSeconds(123));
            assertThat(results).contains("g[5.0, 6.0]", "x.sum[7.0]", "g[]");
        }
    }

    @Test
    void aModelOfTheWrongSizeIsRefused() {
        assertThatThrownBy(
                        () -> Undercurrent.of(Rule.builder(Models.autoLevel()).build())
                                .withWindows(WINDOWS))
                .hasMessageContaining("takes 1 value, but the group \"g\" has 2");
    }
}
