package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Simulator;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Series of every kind of filter, with bad ticks among the good. */
final class Workload implements AutoCloseable {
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
              - {match: 'smc2-*', model: *level, prior: {noiseSd: 'gamma(4, 2)'}, filter: {particles: 20}, learning: {type: smc2, particles: 10, window: 40, moves: 2}}
              - {match: 'variational-*', model: *trend, filter: {type: variational, train: false}}
              - {match: 'auto-*', model: auto-level}
            """;

    /** Costly steps, so that tails and releases meet their limits of time. Its ticks come in order, so silence changes no estimate. */
    static final String SLOW_RULE =
            "  - {match: 'slow-*', model: " + SlowModel.class.getName() + ", filter: {particles: 300}, grace: 1s}\n";

    private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");

    static final int STEPS_IN_A_TRANSACTION = 25;

    private final Producer<String, byte[]> producer;
    private final String topic;
    private final Map<String, Simulator> simulators = new LinkedHashMap<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private int step;
    private int ticks;

    /** Creates the topic. Ticks are sent in transactions, between which come others that are aborted. */
    Workload(String servers, String topic, int series) {
        this.topic = topic;
        List<Rule> rules = Configuration.parse("workload", RULES, Map.of())
                .rules(Progress.SILENT)
                .all();
        for (int i = 0; i < series; i++) {
            Rule rule = rules.get(i % rules.size());
            String name = rule.settings().get("match").toString().replace("*", String.valueOf(i));
            simulators.put(name, new Simulator(rule, name, 1));
        }
        try (Cluster cluster = new Cluster(Map.of("bootstrap.servers", servers))) {
            cluster.ensureTopics(4, topic);
        }
        producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", servers, "transactional.id", "upstream-" + topic, "max.block.ms", 120_000),
                new StringSerializer(),
                new ByteArraySerializer());
        producer.initTransactions();
    }

    /** Fills the topic, and returns the number of ticks. */
    static int send(String servers, String topic, int series, int ticksEach) {
        try (Workload workload = new Workload(servers, topic, series)) {
            for (int sent = 0; sent < ticksEach; sent += STEPS_IN_A_TRANSACTION) {
                workload.sendSteps(Math.min(STEPS_IN_A_TRANSACTION, ticksEach - sent));
            }
            return workload.finish();
        }
    }

    void sendSteps(int steps) {
        if (random.nextInt(3) == 0) {
            producer.beginTransaction();
            simulators
                    .keySet()
                    .forEach(name -> send(name, TickJson.write(Tick.of(7).at(START.plusSeconds(600L * step)))));
            producer.flush();
            producer.abortTransaction();
        }
        producer.beginTransaction();
        for (int end = step + steps; step < end; step++) {
            simulators.forEach((name, simulator) -> {
                byte[] value = next(simulator);
                send(random.nextInt(500) == 0 ? "unmatched" : name, value);
            });
        }
        producer.commitTransaction();
        ticks += steps * simulators.size();
    }

    private byte[] next(Simulator simulator) {
        Instant time = START.plusSeconds(600L * step + random.nextInt(700));
        Tick good = Tick.of(simulator.next()).at(time);
        return switch (random.nextInt(200)) {
            case 0 -> "not JSON".getBytes(UTF_8);
            case 1 -> null;
            case 2 -> TickJson.write(good.at(START.minusSeconds(1)));
            case 3 -> TickJson.write(Tick.of(1e200).at(time));
            case 4 -> TickJson.write(Tick.of(1, 2, 3).at(time));
            case 5 -> TickJson.write(Tick.of().at(time));
            default -> TickJson.write(good);
        };
    }

    /** Sends ticks to a series of {@link #SLOW_RULE}, all within its grace, so that only its silence lets them go. */
    void sendHeld(String name, int count) {
        producer.beginTransaction();
        for (int i = 0; i < count; i++) {
            send(name, TickJson.write(Tick.of(random.nextGaussian()).at(START.plusNanos(1000L * ticks++))));
        }
        producer.commitTransaction();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
    private void send(String name, byte[] value, Envelope.Header... headers) {
        producer.send(new ProducerRecord<>(topic, null, name, value, KafkaHeaders.of(List.of(headers))));
    }

    /** Ends each series, and returns the number of ticks. A reset lets go of held ticks at a fixed place, where silence would depend on the clock. */
    int finish() {
        producer.beginTransaction();
        simulators.keySet().forEach(name -> send(name, new byte[0], TickHeaders.header(TickHeaders.RESET, true)));
        producer.commitTransaction();
        return ticks;
    }

    @Override
    public void close() {
        producer.close();
    }
}
