package dev.undercurrent.engine.internal;

import dev.undercurrent.engine.internal.decode.EnvelopeReader;
import dev.undercurrent.engine.internal.emit.Emitter;
import dev.undercurrent.engine.internal.order.PartitionMerge;
import dev.undercurrent.engine.internal.order.ResetOrder;
import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.step.StepStage;
import dev.undercurrent.engine.internal.store.Records;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.serdes.internal.state.Envelope;
import java.util.function.UnaryOperator;

/**
 * The stages for the series of one partition, joined up over one store. One thread at a time may use it.
 *
 * <pre>
 * record → decode → route → order → step → emit
 * </pre>
 *
 * <p>The driver decodes and routes first, since the key that routing gives chooses the task. The rest happens here. A task lives until its
 * store is rolled back or closed, and a new one then goes on from what the store holds.
 */
public final class Task<S> implements Stage<S> {

    private final Stage<S> first;

    /** {@code before} puts stages ahead of the step, which it is given, and returns the first of them. */
    private Task(
            Engine engine,
            Records records,
            Scheduler scheduler,
            Output<S> output,
            Monitor monitor,
            UnaryOperator<Stage<S>> before) {
        Stage<S> step = new StepStage<>(engine.seriesIn(records, scheduler, monitor), scheduler, new Emitter<>(output));
        // A stage that assembles ticks into windows or groups belongs here, between the ordering and the step.
        try {
            first = before.apply(step);
        } catch (RuntimeException storeFailed) {
            // Nobody else could take the step's series out of the engine's counts.
            step.close();
            throw storeFailed;
        }
    }

    /** A task whose inputs come in order, because each series has one source: a file, or one partition of a topic. */
    public static <S> Task<S> inOrder(
            Engine engine, WriteBuffer store, Scheduler scheduler, Output<S> output, Monitor monitor) {
        return new Task<>(engine, new Records(store), scheduler, output, monitor, step -> step);
    }

    /** A task whose series may be spread over several input partitions, and so have to be put in order again. */
    public static Task<Envelope> merging(
            Engine engine,
            WriteBuffer store,
            Scheduler scheduler,
            Output<Envelope> output,
            Monitor monitor,
            WatermarkSource watermarks,
            EnvelopeReader reader) {
        Records records = new Records(store);
        return new Task<>(
                engine,
                records,
                scheduler,
                output,
                monitor,
                step -> new PartitionMerge(
                        records,
                        engine.rules(),
                        engine.counts(),
                        scheduler,
                        watermarks,
                        reader,
                        new ResetOrder(records, step)));
    }

    @Override
    public void accept(Input<S> input) {
        first.accept(input);
    }

    /** Takes the task's series off the heap and out of the engine's counts. It writes nothing, as it may run outside a transaction. */
    @Override
    public void close() {
        first.close();
    }
}
