package dev.undercurrent.engine.internal;

import dev.undercurrent.engine.internal.assemble.AssemblyStage;
import dev.undercurrent.engine.internal.decode.EnvelopeReader;
import dev.undercurrent.engine.internal.emit.Emitter;
import dev.undercurrent.engine.internal.imports.ImportStage;
import dev.undercurrent.engine.internal.order.MergeProgress;
import dev.undercurrent.engine.internal.order.PartitionMerge;
import dev.undercurrent.engine.internal.order.ResetOrder;
import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.InputProgress;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.step.StepStage;
import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.Envelope;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The stages for the series of one partition, joined up over one store. One thread at a time may use it.
 *
 * <pre>
 * record → decode → route → order → import → assemble → step → emit
 * </pre>
 *
 * <p>The driver decodes and routes first, since the key that routing gives chooses the task. The rest happens here. A task lives until its
 * store is rolled back or closed, and a new one then goes on from what the store holds.
 */
public final class Task<S> implements Stage<S> {

    private final Stage<S> first;
    private final AssemblyStage<S> assembling;
    private final StepStage<S> step;

    /** {@code before} puts stages ahead of the import, which it is given, and returns the first of them. */
    private Task(TaskContext context, Output<S> output, InputProgress progress, UnaryOperator<Stage<S>> before) {
        step = new StepStage<>(context, new Emitter<>(output), this);
        Stage<S> built = step;
        try {
            assembling = new AssemblyStage<>(context, progress, output, step);
            built = assembling;
            built = new ImportStage<>(context, assembling);
            first = before.apply(built);
        } catch (RuntimeException storeFailed) {
            // Nobody else could take the step's series out of the engine's counts.
            built.close();
            throw storeFailed;
        }
    }

    /** A task whose inputs come in order, because each series has one source: a file, or one partition of a topic. */
    public static <S> Task<S> inOrder(TaskContext context, Output<S> output, InputProgress progress) {
        return new Task<>(context, output, progress, rest -> rest);
    }

    /** A task whose series may be spread over several input partitions, and so have to be put in order again. */
    public static Task<Envelope> merging(
            TaskContext context, Output<Envelope> output, WatermarkSource watermarks, EnvelopeReader reader) {
        MergeProgress progress = new MergeProgress(watermarks);
        return new Task<>(
                context,
                output,
                progress,
                rest -> new PartitionMerge(
                        context, watermarks, progress, reader, new ResetOrder(context.records(), rest)));
    }

    @Override
    public void accept(Input<S> input) {
        first.accept(input);
    }

    /** A copy of a series, if the task has it. Ticks that wait ahead of the step are not in it. It writes nothing, so it needs no transaction. */
    public Optional<SeriesCopy> copy(String series) {
        return step.copy(series);
    }

    /** A copy of the open windows of a key. */
    public List<Saved.OfWindows> copyWindows(String key) {
        return assembling.save(key);
    }

    /** Takes the task's series off the heap and out of the engine's counts. It writes nothing, as it may run outside a transaction. */
    @Override
    public void close() {
        first.close();
    }
}
