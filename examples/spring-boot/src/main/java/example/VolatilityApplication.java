package example;

import static org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.spec.Filters;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.serdes.EstimateSerde;
import dev.undercurrent.serdes.TickSerde;
import dev.undercurrent.topology.Undercurrent;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.EnableKafkaStreams;
import org.springframework.kafka.config.StreamsBuilderFactoryBeanConfigurer;

/** Reads each instrument's returns from one topic, and writes estimates of its volatility to another. */
@SpringBootApplication
@EnableKafkaStreams
public class VolatilityApplication {
    static final Rule RULE = Rule.builder(
                    Models.stochasticVolatility().mu(-9).phi(0.98).sigma(0.2))
            .filter(Filters.apf().particles(200))
            .build();

    public static void main(String[] arguments) {
        SpringApplication.run(VolatilityApplication.class, arguments);
    }

    @Bean
    Undercurrent undercurrent() {
        return Undercurrent.of(RULE);
    }

    @Bean
    KStream<String, Estimate> estimates(StreamsBuilder builder, Undercurrent undercurrent) {
        KStream<String, Tick> returns = builder.stream("returns", Consumed.with(Serdes.String(), new TickSerde()));
        KStream<String, Estimate> estimates =
                undercurrent.filter(returns, tick -> tick).estimates();
        estimates.to("volatility", Produced.with(Serdes.String(), new EstimateSerde()));
        return estimates;
    }

    /** Makes each tick count exactly once, also through a crash or a transaction that times out. */
    @Bean
    StreamsBuilderFactoryBeanConfigurer exactlyOnce(Undercurrent undercurrent) {
        return factory -> {
            Properties settings = factory.getStreamsConfiguration();
            undercurrent.streamsSettings().forEach(settings::putIfAbsent);
            factory.setStreamsConfiguration(settings);
            factory.setClientSupplier(Undercurrent.clients());
            factory.setStreamsUncaughtExceptionHandler(failure -> REPLACE_THREAD);
        };
    }
}
