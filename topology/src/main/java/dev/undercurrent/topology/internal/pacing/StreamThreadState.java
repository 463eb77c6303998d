package dev.undercurrent.topology.internal.pacing;

import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** What the consumer, the producer and the processors of one stream thread tell each other. Only that thread uses it, but for its errands. */
public final class StreamThreadState {
    private final CommitPace pace = new CommitPace();
    private final TimerBudget timers = new TimerBudget();
    private final Errands errands = new Errands();
    private final Set<TopicPartition> uncommitted = new HashSet<>();
    private TransactionAttempt attempt = new TransactionAttempt(0);

    public CommitPace pace() {
        return pace;
    }

    public TimerBudget timers() {
        return timers;
    }

    public Errands errands() {
        return errands;
    }

    /** The partitions of which the thread has taken records since it last committed them. The caller keeps it up to date. */
    public Set<TopicPartition> uncommitted() {
        return uncommitted;
    }

    /** The thread's latest transaction. */
    public TransactionAttempt attempt() {
        return attempt;
    }

    /** A transaction begins. {@code lessons} counts the limits of topics, such as a largest message, that refusals have revealed so far. */
    public void begin(int lessons) {
        attempt = new TransactionAttempt(lessons);
    }
}
