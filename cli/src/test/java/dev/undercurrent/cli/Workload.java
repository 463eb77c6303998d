package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.cli.internal.Cluster;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Simulator;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.topology.internal.TickHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Series of every kind of filter, with bad ticks among the good. */
final class Workload {
    static final String RULES = """
            series:
              - {match: 'sir-*', model: &sv {type: stochastic-volatility, mu: 0, phi: 0.95, sigma: 0.2, rho: -0.4}, filter: {particles: 200}}
              - {match: 'apf-*', model: *sv, filter: {type: apf, particles: 100}, smoothing: {lag: 3}}
              - {match: 'guided-*', model: {type: poisson-counts, mu: 6, phi: 0.9, sigma: 0.1}, filter: {type: guided, particles: 100}}
              - {match: 'cgomsm-*', model: *sv, filter: {type: cgomsm, regimes: 3, samples: 2000, iterations: 3}}
              - {match: 'kalman-*', model: &level {type: local-level, processSd: 1, noiseSd: 2}, filter: kalman, interval: 1s, outliers: {threshold: 5}}
              - {match: 'held-*', model: *level, filter: {particles: 100}, grace: 1h}
              - {match: 'sqmc-*', model: *sv, filter: {type: sqmc, particles: 64}}
              - {match: 'isir-*', model: *sv, filter: {type: isir, particles: 20, refresh: 5, reweighted: true}}
              - {match: 'grid-*', model: *sv, filter: {type: grid, nodes: 20}, smoothing: {lag: 2}}
              - {match: 'hermite-*', model: *sv, filter: gauss-hermite}
              - match: 'switching-*'
                model: &trend {type: switching-linear, transition: 0.9, processCovariance: 0.1, observation: 1, noiseCovariance: 1,
                  switching: [[0.9, 0.1], [0.1, 0.9]], regimes: [{transitionOffset: -1}, {transitionOffset: 1}]}
                filter: switching-kalman
              - {match: 'rbpf-*', model: *trend, filter: {type: rbpf, particles: 5}}
              - {match: 'forward-*', model: {type: pairwise-returns, mu: [0, 1], sigma: [1, 2], a: [2, -2], b: [1, 0]}, filter: forward}
              - {match: 'amortized-*', model: *level, filter: {type: amortized, iterations: 20}}
              - {match: 'learning-*', model: local-level, learning: online-em, filter: {particles: 100}}
              - {match: 'auto-*', model: auto-level}
            """;

    private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");

    private Workload() {}

    /** Creates the topic and fills it, and returns the number of ticks. */
    static int send(String servers, String topic, int series, int ticksEach) {
        Rules rules = Configuration.parse("workload", RULES, Map.of()).rules(Progress.SILENT);
        List<String> names = IntStream.range(0, series)
                .mapToObj(i -> rules.all()
                        .get(i % rules.all().size())
                        .settings()
                        .get("match")
                        .toString()
                        .replace("*", String.valueOf(i)))
                .toList();
        List<Simulator> simulators = names.stream()
                .map(name -> new Simulator(rules.find(name).orElseThrow(), name, 1))
                .toList();
        SplittableRandom random = new SplittableRandom(1);
        try (Cluster cluster = new Cluster(Map.of("bootstrap.servers", servers));
                Producer<String, byte[]> producer = cluster.producer()) {
            cluster.ensureTopics(4, topic);
            List<Future<?>> sent = new ArrayList<>();
            for (int step = 0; step < ticksEach; step++) {
                for (int s = 0; s < series; s++) {
                    Instant time = START.plusSeconds(600L * step + random.nextInt(700));
                    Tick good = Tick.of(simulators.get(s).next()).at(time);
                    byte[] value = switch (random.nextInt(200)) {
                        case 0 -> "not JSON".getBytes(UTF_8);
                        case 1 -> null;
                        case 2 -> TickJson.write(good.at(START.minusSeconds(1)));
                        case 3 -> TickJson.write(Tick.of(1e200).at(time));
                        case 4 -> TickJson.write(Tick.of(1, 2, 3).at(time));
                        case 5 -> TickJson.write(Tick.of().at(time));
                        default -> TickJson.write(good);
                    };
                    sent.add(producer.send(
                            new ProducerRecord<>(topic, random.nextInt(500) == 0 ? "unmatched" : names.get(s), value)));
                }
            }
            // A reset lets go of held ticks at a fixed place in the stream, where silence would depend on the clock.
            for (String name : names) {
                sent.add(producer.send(new ProducerRecord<>(
                        topic, null, name, new byte[0], List.of(TickHeaders.header(TickHeaders.RESET, true)))));
            }
            producer.flush();
            sent.forEach(each -> assertThat(each).succeedsWithin(Duration.ZERO));
        }
        return series * ticksEach;
    }
}
