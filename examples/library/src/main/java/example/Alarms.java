package example;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.spec.EventsSpec;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.serdes.IncidentSerde;
import dev.undercurrent.topology.Undercurrent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;

/** The incidents of a boiler that gets too hot or falls silent, with Kafka Streams and without it. */
public final class Alarms {
    private Alarms() {}

    public static Topology topology() {
        Rule rule = Rule.builder(Models.autoLevel())
                .events(EventsSpec.usual().above(90).silence(Duration.ofMinutes(5)))
                .build();
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, Double> readings = builder.stream("readings", Consumed.with(Serdes.String(), Serdes.Double()));

        Undercurrent.Watched<Double> watched = Undercurrent.of(rule).watch(readings, reading -> Tick.of(reading));
        watched.incidents().to("incidents", Produced.with(Serdes.String(), new IncidentSerde()));
        return builder.build();
    }

    public static List<Incident> withoutKafka(double... readings) {
        Rule rule = Rule.builder(Models.autoLevel()).events(EventsSpec.usual().above(90)).build();
        Series series = new Series("boiler", rule);
        List<Incident> incidents = new ArrayList<>();
        series.onIncident(incidents::add);
        for (double reading : readings) {
            series.accept(Tick.of(reading), estimate -> {}).ifPresent(System.err::println);
        }
        return incidents;
    }
}
