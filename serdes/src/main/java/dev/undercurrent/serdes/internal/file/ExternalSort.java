package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Sorts a file's ticks in little memory. Sorted runs are written to a temporary file, in blocks that each start with their
 * length, and are merged once all have been written.
 */
final class ExternalSort implements Closeable {
    /** A run takes about this much of the heap. */
    private static final long RUN_BYTES = 24 << 20;

    private static final int BYTES_PER_TICK = 250;

    /** The merge holds one block of each run. */
    private static final int BLOCK_TICKS = 128;

    /** The part of a run that has not been given yet. */
    private final class Run {
        final Deque<FileTick> block = new ArrayDeque<>();
        final long end;
        long position;

        Run(long position, long end) {
            this.position = position;
            this.end = end;
        }

        /** Whether there is a tick at the head of the block. */
        boolean fill() throws IOException {
            if (block.isEmpty() && position < end) {
                DataInputStream blocks = new DataInputStream(Channels.newInputStream(file.position(position)));
                byte[] bytes = new byte[blocks.readInt()];
                blocks.readFully(bytes);
                position = file.position();
                StateReader in = new StateReader(bytes);
                while (in.hasMore()) {
                    block.add(FileTick.read(in));
                }
            }
            return !block.isEmpty();
        }
    }

    private final Comparator<FileTick> order;
    private final FileChannel file;
    private final List<FileTick> pending = new ArrayList<>();
    private final List<Run> runs = new ArrayList<>();
    private long pendingBytes;
    private long count;

    ExternalSort(Comparator<FileTick> order) throws IOException {
        this.order = order;
        file = FileChannel.open(
                Files.createTempFile("undercurrent", ".ticks"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    void add(FileTick tick) throws IOException {
        pending.add(tick);
        count++;
        pendingBytes += BYTES_PER_TICK
                + tick.series().length()
                + (long) Double.BYTES * tick.tick().size();
        if (pendingBytes > RUN_BYTES) {
            writeRun();
        }
    }

    private void writeRun() throws IOException {
        pending.sort(order);
        long start = file.position();
        DataOutputStream blocks = new DataOutputStream(Channels.newOutputStream(file));
        for (int from = 0; from < pending.size(); from += BLOCK_TICKS) {
            List<FileTick> block = pending.subList(from, Math.min(pending.size(), from + BLOCK_TICKS));
            byte[] bytes = StateWriter.bytes(out -> block.forEach(tick -> tick.write(out)));
            blocks.writeInt(bytes.length);
            blocks.write(bytes);
        }
        runs.add(new Run(start, file.position()));
        pending.clear();
        pendingBytes = 0;
    }

    /** Gives every tick, in order. */
    void replay(FileTick.Taker taker, Progress progress) throws IOException {
        writeRun();
        Queue<Run> heads = new PriorityQueue<>(Comparator.comparing((Run run) -> run.block.getFirst(), order));
        for (Run run : runs) {
            if (run.fill()) {
                heads.add(run);
            }
        }
        for (long given = 1; !heads.isEmpty(); given++) {
            Run run = heads.remove();
            taker.take(run.block.removeFirst());
            if (run.fill()) {
                heads.add(run);
            }
            if (given % BLOCK_TICKS == 0 || given == count) {
                progress.report("Oldest first", given, count);
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
