package dev.undercurrent.service.internal.notify;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The records that are being sent to one receiver. It keeps them in order, and tries them with back-off until each is taken or refused. */
final class Outbox {
    private static final Duration FIRST_BACKOFF = Duration.ofSeconds(1);
    private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(15);

    private final Receiver receiver;
    private final Endpoint endpoint;
    private final DeliveryMonitor monitor;
    private final InstantSource clock;
    private final List<Notice> notices = new ArrayList<>();
    private Instant notBefore = Instant.MIN;
    private Duration backoff = FIRST_BACKOFF;

    /** The most records in a request. A refusal halves it, until the record to blame stands alone. */
    private int limit;

    Outbox(Receiver receiver, Endpoint endpoint, DeliveryMonitor monitor, InstantSource clock) {
        this.receiver = receiver;
        this.endpoint = endpoint;
        this.monitor = monitor;
        this.clock = clock;
        limit = receiver.batchSize();
    }

    int size() {
        return notices.size();
    }

    /** Whether the receiver may be sent a request now. */
    boolean ready() {
        return !clock.instant().isBefore(notBefore);
    }

    void add(List<Notice> more) {
        notices.addAll(more);
    }

    /** Forgets the records of a partition that is no longer ours. Its next owner sends them. */
    void drop(int partition) {
        notices.removeIf(notice -> notice.partition() == partition);
    }

    /** Makes one request with the first records. */
    void send() throws InterruptedException {
        List<Notice> batch = notices.subList(0, Math.min(limit, notices.size()));
        Answer answer = post(batch);
        if (answer.result() == Answer.Result.TAKEN) {
            monitor.taken(batch.size());
            batch.clear();
        } else if (answer.result() == Answer.Result.REFUSED && batch.size() > 1) {
            limit = batch.size() / 2;
        } else if (answer.result() == Answer.Result.REFUSED) {
            monitor.refused(batch.remove(0), answer.cause());
            limit = receiver.batchSize();
        }
        if (notices.isEmpty()) {
            limit = receiver.batchSize();
        }
    }

    /** Sends openings that the receiver has had before. Returns false if that should be tried again. */
    boolean repeat(List<Notice> openings) throws InterruptedException {
        Answer.Result result = post(openings).result();
        if (result == Answer.Result.TAKEN) {
            monitor.taken(0);
        }
        return result != Answer.Result.FAILED;
    }

    private Answer post(List<Notice> batch) throws InterruptedException {
        Answer answer = endpoint.post(receiver.body(batch, clock.instant()), clock.instant());
        Instant now = clock.instant();
        if (answer.result() == Answer.Result.FAILED) {
            monitor.failed(answer.cause());
            notBefore = now.plus(Collections.max(List.of(backoff, answer.retryAfter())));
            backoff = Collections.min(List.of(backoff.multipliedBy(2), LONGEST_BACKOFF));
        } else {
            notBefore = now.plus(receiver.pauseAfter(now));
            backoff = FIRST_BACKOFF;
        }
        return answer;
    }
}
