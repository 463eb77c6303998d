package dev.undercurrent.topology.internal.ordering;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.undercurrent.engine.internal.order.Watermark;
import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.engine.internal.order.Watermarks;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.topology.internal.ServiceTopology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A background thread that feeds the {@link WatermarkTracker}. A few times a second it asks the brokers for the end offsets of the input and of
 * the repartition topic, and for the consumer group's committed offsets. It rests while no tick waits to be merged, and no window for an idle series.
 */
public final class InputWatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(InputWatcher.class);

    /** Two of these are just over the slack. */
    private static final long PAUSE_NANOS = WatermarkTracker.SLACK_NANOS / 2;

    private static final long IDLE_NANOS = Duration.ofSeconds(1).toNanos();
    /** Listing every topic of a large cluster is costly, so a pattern's matches are kept this long. */
    private static final long MATCHES_NANOS = Duration.ofSeconds(2).toNanos();

    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration TAIL_WAIT = Duration.ofMillis(200);

    /** A committed offset, and the first offset from there on that may have a record. */
    private record Progress(long committed, long firstRecord) {}

    private final Admin admin;
    private final Topics topics;
    private final String application;
    private final String repartition;
    private final Supplier<KafkaConsumer<byte[], byte[]>> consumers;
    private final Function<WatermarkTracker.Backlog, BacklogTimes> readAhead;
    private final ExecutorService aheadThread =
            Executors.newSingleThreadExecutor(task -> new Thread(task, "backlog-reader"));
    private final WatermarkTracker tracker;
    private final Thread thread = new Thread(this::run, "input-watcher");
    private final Map<TopicPartition, Progress> progress = new HashMap<>();
    private Map<TopicPartition, Long> ends = Map.of();
    private List<TopicPartition> partitions = List.of();
    private List<String> matches = List.of();
    private long matchedAt;
    private @Nullable KafkaConsumer<byte[], byte[]> reader;
    private @Nullable Future<BacklogTimes> reading;
    private long readingSerial = Watermark.NONE.serial();
    private volatile long wantedAt = System.nanoTime() - IDLE_NANOS;
    private volatile boolean spread = true;
    private volatile boolean running = true;

    /** {@code consumers} makes one that is in no group. {@code readAhead} is called on a thread of its own. */
    public InputWatcher(
            Admin admin,
            Topics topics,
            String application,
            Supplier<KafkaConsumer<byte[], byte[]>> consumers,
            Function<WatermarkTracker.Backlog, BacklogTimes> readAhead) {
        this.readAhead = readAhead;
        this.admin = admin;
        this.topics = topics;
        this.application = application;
        this.consumers = consumers;
        repartition = ServiceTopology.repartitionTopic(application);
        tracker = new WatermarkTracker(repartition);
        thread.setDaemon(true);
        thread.start();
    }

    /** The watermarks for the task that reads one partition of the repartition topic, or of the input if there is none. */
    public WatermarkSource forPartition(int partition) {
        return new WatermarkSource() {
            @Override
            public boolean spread() {
                return spread;
            }

            @Override
            public Optional<Watermarks> current() {
                wantedAt = System.nanoTime();
                return tracker.watermarks(partition);
            }
        };
    }

    private void run() {
        while (running) {
            boolean wanted = System.nanoTime() - wantedAt < IDLE_NANOS;
            try {
                if (wanted) {
                    look();
                } else if (partitions.isEmpty() || !spread) {
                    findPartitions();
                }
            } catch (ExecutionException | TimeoutException | KafkaException e) {
                // Ticks then wait, and the merge says so if that lasts.
                LOG.debug("The input's offsets could not be read", e);
                partitions = List.of();
                LockSupport.parkNanos(IDLE_NANOS);
            } catch (InterruptedException e) {
                break;
            }
            LockSupport.parkNanos(wanted || !spread ? PAUSE_NANOS : PAUSE_NANOS / 5);
        }
        aheadThread.shutdownNow();
        if (reader != null) {
            reader.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private static <T> T get(Future<T> answer) throws ExecutionException, InterruptedException, TimeoutException {
        return answer.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void findPartitions() throws ExecutionException, InterruptedException, TimeoutException {
        if (topics.inputs().isEmpty() && (partitions.isEmpty() || System.nanoTime() - matchedAt > MATCHES_NANOS)) {
            matches = get(admin.listTopics().names()).stream()
                    .filter(topics::reads)
                    .toList();
            matchedAt = System.nanoTime();
        }
        List<String> names = new ArrayList<>(topics.inputs().isEmpty() ? matches : topics.inputs());
        if (topics.repartition() > 0) {
            names.add(repartition);
        }
        partitions = get(admin.describeTopics(names).allTopicNames()).values().stream()
                .flatMap(topic ->
                        topic.partitions().stream().map(info -> new TopicPartition(topic.name(), info.partition())))
                .toList();
        spread = topics.inputs().isEmpty()
                || partitions.stream()
                                .filter(each -> !each.topic().equals(repartition))
                                .count()
                        > 1;
    }

    private void look() throws ExecutionException, InterruptedException, TimeoutException {
        // A partition that was added before this moment may already hold an earlier tick than those of the others.
        long askedAt = System.nanoTime();
        long wallClock = System.currentTimeMillis();
        findPartitions();
        Map<TopicPartition, OffsetAndMetadata> offsets =
                get(admin.listConsumerGroupOffsets(application).partitionsToOffsetAndMetadata());
        progress.keySet().retainAll(Set.copyOf(partitions));
        List<TopicPartition> stuck = new ArrayList<>();
        for (TopicPartition partition : partitions) {
            OffsetAndMetadata offset = offsets.get(partition);
            long committed = offset == null ? 0 : offset.offset();
            Progress before = progress.get(partition);
            long end = ends.getOrDefault(partition, 0L);
            if (before == null || before.committed != committed || before.firstRecord > Math.max(end, committed)) {
                progress.put(partition, new Progress(committed, committed));
            } else if (before.firstRecord < end) {
                stuck.add(partition);
            }
        }
        passEmptyTails(stuck);
        // The ends include open transactions, whose records may be earlier than those that can be read elsewhere.
        ends = get(admin.listOffsets(partitions.stream()
                                .collect(toMap(partition -> partition, partition -> OffsetSpec.latest())))
                        .all())
                .entrySet()
                .stream()
                .collect(toMap(Map.Entry::getKey, end -> end.getValue().offset()));
        Map<TopicPartition, Long> done =
                progress.entrySet().stream().collect(toMap(Map.Entry::getKey, entry -> entry.getValue().firstRecord));
        takeBacklogTimes();
        tracker.observe(done, ends, askedAt, System.nanoTime(), wallClock);
        tracker.backlog(done)
                .filter(backlog -> topics.repartition() > 0 && backlog.cleared().serial() > readingSerial)
                .ifPresent(this::startReading);
    }

    /** A newer backlog takes the place of one that the topology has got through first. */
    private void startReading(WatermarkTracker.Backlog backlog) {
        if (reading != null) {
            reading.cancel(true);
        }
        readingSerial = backlog.cleared().serial();
        reading = aheadThread.submit(() -> readAhead.apply(backlog));
    }

    private void takeBacklogTimes() throws InterruptedException {
        Future<BacklogTimes> read = reading;
        if (read != null && read.isDone()) {
            reading = null;
            try {
                tracker.learn(read.get());
            } catch (ExecutionException e) {
                LOG.warn(
                        "The backlog could not be read ahead, so its ticks wait until all of it has been taken in: {}",
                        Words.printable(String.valueOf(e.getCause())));
            }
        }
    }

    /** Streams does not always commit past offsets that hold only markers, aborted records or nothing, so this reads them. */
    private void passEmptyTails(List<TopicPartition> stuck) {
        if (stuck.isEmpty()) {
            return;
        }
        KafkaConsumer<byte[], byte[]> tails = reader == null ? consumers.get() : reader;
        reader = tails;
        tails.assign(stuck);
        stuck.forEach(partition -> tails.seek(partition, requireNonNull(progress.get(partition)).firstRecord));
        ConsumerRecords<byte[], byte[]> found = tails.poll(TAIL_WAIT);
        for (TopicPartition partition : stuck) {
            List<ConsumerRecord<byte[], byte[]>> records = found.records(partition);
            long firstRecord = records.isEmpty()
                    ? tails.position(partition, TIMEOUT)
                    : records.get(0).offset();
            progress.put(partition, new Progress(requireNonNull(progress.get(partition)).committed, firstRecord));
        }
        tails.unsubscribe();
    }

    @Override
    public void close() {
        running = false;
        LockSupport.unpark(thread);
    }
}
