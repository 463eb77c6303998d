package example;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.spec.Filters;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.serdes.EstimateSerde;
import dev.undercurrent.topology.Undercurrent;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;

/** Filtering as one step of a Streams application with its own serdes. */
public final class InStreams {
    private InStreams() {}

    public static Topology topology() {
        Rule rule = Rule.builder(Models.localLevel().processSd(0.5).noiseSd(1))
                .filter(Filters.kalman())
                .build();
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, Double> readings = builder.stream("readings", Consumed.with(Serdes.String(), Serdes.Double()));

        Undercurrent.Filtered<Double> filtered = Undercurrent.of(rule).filter(readings, reading -> Tick.of(reading));
        filtered.estimates().to("levels", Produced.with(Serdes.String(), new EstimateSerde()));
        filtered.rejections()
                .mapValues(rejected -> rejected.rejection().message())
                .to("problems", Produced.with(Serdes.String(), Serdes.String()));
        return builder.build();
    }
}
