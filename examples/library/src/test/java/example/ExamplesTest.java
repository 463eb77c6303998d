package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.EstimateSerde;
import dev.undercurrent.serdes.IncidentSerde;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.DoubleSerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
    @Test
    void aStatisticCountsTheStepsAboveItsLevel() {
        Estimate last = WithoutKafka.run(84, 85, 86);
        assertEquals(3, last.statistics().get("custom").get("stepsOver80"), 0.01);
    }

    @Test
    void aFittedSmootherSeesThroughTheNoise() {
        Random random = new Random(1);
        List<Tick> ticks = Stream.generate(() -> Tick.of(80 + random.nextGaussian())).limit(200).toList();
        assertEquals(80, FromHistory.run(ticks).get(0).state().get("level").mean(), 0.5);
    }

    @Test
    void aModelInstanceReadsTheTicksInputs() {
        List<Estimate> estimates = new ArrayList<>();
        new Series("roof", Efficiency.rule()).accept(Tick.of(150).drivenBy(1000), estimates::add);
        assertEquals(0.15, estimates.get(0).state().get("efficiency").mean(), 0.005);
    }

    @Test
    void readingsBecomeEstimatesOrProblems() {
        try (TopologyTestDriver driver = new TopologyTestDriver(InStreams.topology())) {
            TestInputTopic<String, Double> readings =
                    driver.createInputTopic("readings", new StringSerializer(), new DoubleSerializer());
            readings.pipeInput("boiler", 70.0);
            readings.pipeInput("boiler", Double.POSITIVE_INFINITY);

            Estimate estimate = driver.createOutputTopic(
                            "levels", new StringDeserializer(), new EstimateSerde().deserializer())
                    .readValue();
            assertEquals(70, estimate.state().get("level").mean(), 0.5);
            assertTrue(driver.createOutputTopic("problems", new StringDeserializer(), new StringDeserializer())
                    .readValue()
                    .contains("must be finite"));
        }
    }

    @Test
    void aBoilerThatFallsSilentOpensAnIncident() {
        try (TopologyTestDriver driver = new TopologyTestDriver(Alarms.topology())) {
            driver.createInputTopic("readings", new StringSerializer(), new DoubleSerializer())
                    .pipeInput("boiler", 70.0);
            driver.advanceWallClockTime(Duration.ofMinutes(10));

            Incident incident = driver.createOutputTopic(
                            "incidents", new StringDeserializer(), new IncidentSerde().deserializer())
                    .readValue();
            assertEquals(Event.Kind.SILENT, incident.kind());
        }
    }

    @Test
    void aBoilerThatIsTooHotOpensAnIncident() {
        assertEquals(Event.Kind.ABOVE, Alarms.withoutKafka(120, 121, 119, 120, 122, 121).get(0).kind());
    }

    @Test
    void neitherTheBrokerNorTheCommandsAreOnTheClassPath() {
        assertThrows(ClassNotFoundException.class, () -> Class.forName("kafka.server.KafkaRaftServer"));
        assertThrows(ClassNotFoundException.class, () -> Class.forName("picocli.CommandLine"));
    }

    @Test
    void tradesBecomeBars() {
        List<Tick> trades = IntStream.range(0, 150)
                .mapToObj(second -> Tick.of(second).at(Instant.ofEpochSecond(second)))
                .toList();

        assertEquals(
                List.of(59.0, 119.0, 149.0),
                Bars.withoutKafka(trades).stream().map(bar -> bar.observed()[0]).toList());
        assertTrue(Bars.inStreams().streamsSettings().containsKey("processing.guarantee"));
    }

    @Test
    void aSeriesGoesOnFromAStateFile(@TempDir Path folder) {
        Series boiler = new Series("boiler", Efficiency.rule());
        boiler.accept(Tick.of(150).drivenBy(1000), estimate -> {});

        assertEquals(1, Nightly.carry(boiler, Efficiency.rule(), folder.resolve("state")).summary().steps());
    }
}
