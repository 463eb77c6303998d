package dev.undercurrent.topology.internal.task;

import dev.undercurrent.engine.internal.Task;
import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.topology.internal.pacing.Errands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The tasks that run on this instance, by partition. Through it any thread can get a copy of a series from the thread that owns it. */
public final class OpenTasks {
    private record Open(Task<?> task, Errands errands) {}

    private final Map<Integer, Open> byPartition = new ConcurrentHashMap<>();

    void opened(int partition, Task<?> task, Errands errands) {
        byPartition.put(partition, new Open(task, errands));
    }

    void closed(Task<?> task) {
        byPartition.values().removeIf(open -> open.task.equals(task));
    }

    /** The partitions whose tasks run here now. One that is being restored is not among them. */
    public Set<Integer> partitions() {
        return new TreeSet<>(byPartition.keySet());
    }

    /**
     * A copy of the series from the first of these partitions that has it.
     *
     * @throws TimeoutException if a task has closed, or its thread did not answer in time
     * @throws ExecutionException if the series could not be read
     */
    public Optional<SeriesCopy> copy(String series, List<Integer> partitions, Duration patience)
            throws InterruptedException, ExecutionException, TimeoutException {
        long deadline = System.nanoTime() + patience.toNanos();
        List<Future<Optional<SeriesCopy>>> answers = new ArrayList<>();
        try {
            for (int partition : partitions) {
                answers.add(ask(series, partition));
            }
            for (Future<Optional<SeriesCopy>> answer : answers) {
                Optional<SeriesCopy> copy = answer.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (copy.isPresent()) {
                    return copy;
                }
            }
            return Optional.empty();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TimeoutException moved) {
                throw moved;
            }
            throw e;
        } finally {
            answers.forEach(answer -> answer.cancel(false));
        }
    }

    private Future<Optional<SeriesCopy>> ask(String series, int partition) throws TimeoutException {
        Open open = byPartition.get(partition);
        if (open == null) {
            throw moving(partition);
        }
        return open.errands.ask(() -> {
            // Only the thread that runs this closes the task, so it stays open until the copy is taken.
            if (!open.equals(byPartition.get(partition))) {
                throw moving(partition);
            }
            return open.task.copy(series);
        });
    }

    private static TimeoutException moving(int partition) {
        return new TimeoutException("the task of partition " + partition + " has closed");
    }
}
