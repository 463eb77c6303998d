package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import dev.undercurrent.filters.internal.state.StoredTicks;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** Gives ticks back in the opposite order, through a temporary file, so that memory stays constant. */
final class Reversal implements Closeable {
    private static final int BLOCK_TICKS = 4096;

    private record Entry(long line, String series, Tick tick) {}

    private final FileChannel file;
    private final List<Entry> block = new ArrayList<>();

    Reversal() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("undercurrent", ".ticks"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    void add(long line, String series, Tick tick) throws IOException {
        block.add(new Entry(line, series, tick));
        if (block.size() < BLOCK_TICKS) {
            return;
        }
        byte[] bytes = StateWriter.bytes(out -> block.forEach(entry -> {
            out.int64(entry.line);
            out.text(entry.series);
            StoredTicks.write(entry.tick, out);
        }));
        block.clear();
        // Each block ends with its length, so that the file can be read from its end.
        ByteBuffer framed = ByteBuffer.allocate(bytes.length + Integer.BYTES)
                .put(bytes)
                .putInt(bytes.length)
                .flip();
        while (framed.hasRemaining()) {
            file.write(framed);
        }
    }

    void replay(TickFile.Sink sink, LongConsumer bytesLeft) throws IOException {
        long end = file.size();
        while (true) {
            while (!block.isEmpty()) {
                Entry entry = block.remove(block.size() - 1);
                sink.tick(entry.line, entry.series, entry.tick);
            }
            bytesLeft.accept(end);
            if (end == 0) {
                return;
            }
            int length = read(end - Integer.BYTES, Integer.BYTES).getInt();
            end -= Integer.BYTES + length;
            StateReader in = new StateReader(read(end, length));
            while (in.hasMore()) {
                block.add(new Entry(in.int64(), in.text(), StoredTicks.read(in)));
            }
        }
    }

    long bytes() throws IOException {
        return file.size();
    }

    private ByteBuffer read(long position, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        while (bytes.hasRemaining()) {
            if (file.read(bytes, position + bytes.position()) < 0) {
                throw new EOFException("the temporary file ends too soon");
            }
        }
        return bytes.flip();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
