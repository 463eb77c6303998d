package dev.undercurrent.topology.internal.task;

import dev.undercurrent.engine.internal.Task;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.topology.internal.metrics.TaskMetrics;
import dev.undercurrent.topology.internal.pacing.StreamThreadState;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * Runs one {@link Task} of the engine for each life of a task of Kafka Streams, and measures its results. A record's key is its series' name.
 *
 * @param <V> the type of the records' values
 * @param <S> what the engine carries along with each input, and hands back with its results
 */
abstract class TaskProcessor<V, S> implements Processor<String, V, String, Outcome<S>>, Output<S> {
    final StreamsEngine engine;
    ProcessorContext<String, Outcome<S>> context;
    StreamThreadState thread;
    Task<S> task;
    private TaskMetrics metrics;

    TaskProcessor(StreamsEngine engine) {
        this.engine = engine;
    }

    abstract WriteBuffer store();

    abstract Task<S> open(TaskContext taskContext);

    /** Passes a result on to the nodes after this one. */
    abstract void forward(Outcome<S> outcome);

    @Override
    public final void init(ProcessorContext<String, Outcome<S>> taskContext) {
        // A task is revived after an aborted transaction, with the same processor and an older store.
        close();
        context = taskContext;
        engine.checkStoreMemory(context.appConfigs());
        metrics = new TaskMetrics(engine.metrics(), context.taskId().partition());
        thread = engine.threads().current();
        task = open(engine.core().context(store(), new StreamsScheduler(context, thread), metrics));
        engine.tasks().opened(context.taskId().partition(), task, thread.errands());
    }

    @Override
    public final void emit(Outcome<S> outcome) {
        if (outcome instanceof Outcome.Estimated<S> estimated) {
            metrics.estimated(estimated.estimate(), estimated.timestamp(), context.currentSystemTimeMs());
        } else if (outcome instanceof Outcome.EventRaised<S> raised) {
            metrics.raised(raised.event(), raised.timestamp());
        } else if (outcome instanceof Outcome.Rejected<S> rejected) {
            engine.metrics().rejections().add(rejected.rejection(), rejected.series(), origin(rejected.source()));
        } else if (outcome instanceof Outcome.WindowRejected<S> window) {
            engine.metrics().rejections().add(window.rejection(), window.series(), "a window");
        }
        forward(outcome);
    }

    /** Where a rejected record is, for a message. */
    String origin(S source) {
        return context.recordMetadata()
                .map(at -> at.topic() + "-" + at.partition() + " offset " + at.offset())
                .orElse("a record");
    }

    @Override
    public final void close() {
        // Streams also closes a processor whose init threw.
        if (task != null) {
            engine.tasks().closed(task);
            task.close();
        }
        if (metrics != null) {
            metrics.close();
        }
    }
}
