package dev.undercurrent.service.internal.http;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Gives each HTTP request a thread at once. The JDK's server keeps a thread for as long as its client takes to send and to read, so behind a
 * queue a few slow clients would hold up a health probe. When there are too many requests, the oldest is cut off.
 */
final class ExchangeThreads implements Executor, AutoCloseable {
    /** Far more than a few browsers and scrapers need, and few enough that their stacks don't matter. */
    static final int MOST = 128;

    private final ExecutorService threads = Executors.newCachedThreadPool(task -> new Thread(task, "http"));
    private final Deque<Future<?>> running = new ArrayDeque<>();

    @Override
    public synchronized void execute(Runnable exchange) {
        running.removeIf(Future::isDone);
        if (running.size() >= MOST) {
            // Interrupting a thread that waits on a socket closes the socket.
            running.remove().cancel(true);
        }
        running.add(threads.submit(exchange));
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
