package dev.undercurrent.serdes.internal.file;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Standard input or another pipe, which may be a live feed that never ends. */
public final class PipeSource implements Source {
    private static final int PREVIEW_BYTES = 4 << 20;
    private static final int CHUNK_BYTES = 64 << 10;
    private static final long PAUSE_MILLIS = 250;
    /** How often a reader that waits says so. */
    public static final Duration PATIENCE = Duration.ofMillis(250);

    private static final long PREVIEW_NANOS = 2_000_000_000L;

    @SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
    private record Chunk(byte[] bytes, @Nullable IOException failure) {}

    private final String name;
    private final Runnable beforeWaiting;
    private final BlockingQueue<Chunk> chunks = new ArrayBlockingQueue<>(16);
    private final byte[] head;
    private boolean ended;

    /** {@code beforeWaiting} runs whenever the reader has caught up, so that results need not wait for more input, and again while it waits. */
    public PipeSource(String name, InputStream in, Runnable beforeWaiting) throws IOException {
        this.name = name;
        this.beforeWaiting = beforeWaiting;
        Thread pump = new Thread(() -> pump(in), "pipe");
        pump.setDaemon(true);
        pump.start();

        // Wait for a line of JSON, or for a header and a row. Then take only what comes without a pause.
        ByteArrayOutputStream seen = new ByteArrayOutputStream();
        while (!ended && seen.size() < PREVIEW_BYTES && !hasRow(seen.toString(StandardCharsets.ISO_8859_1))) {
            seen.writeBytes(next(Long.MAX_VALUE));
        }
        long start = System.nanoTime();
        for (int before = -1;
                !ended
                        && seen.size() > before
                        && seen.size() < PREVIEW_BYTES
                        && System.nanoTime() - start < PREVIEW_NANOS; ) {
            before = seen.size();
            seen.writeBytes(next(PAUSE_MILLIS));
        }
        head = seen.toByteArray();
    }

    private static boolean hasRow(String text) {
        return text.chars().filter(c -> c == '\n').count() >= (text.startsWith("{") ? 1 : 2);
    }

    private void pump(InputStream in) {
        byte[] buffer = new byte[CHUNK_BYTES];
        try {
            IOException failure = null;
            try {
                for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
                    chunks.put(new Chunk(Arrays.copyOf(buffer, count), null));
                }
            } catch (IOException e) {
                failure = e;
            }
            chunks.put(new Chunk(new byte[0], failure));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The next bytes; none after the time is up or the pipe has ended. */
    private byte[] next(long millis) throws IOException {
        try {
            Chunk chunk = chunks.poll(millis, TimeUnit.MILLISECONDS);
            if (chunk != null && chunk.failure != null) {
                throw chunk.failure;
            }
            ended = chunk != null && chunk.bytes.length == 0;
            return chunk == null ? new byte[0] : chunk.bytes;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public InputStream preview() {
        return new ByteArrayInputStream(head);
    }

    @Override
    public boolean previewIsWhole() {
        return ended;
    }

    @Override
    public InputStream open() {
        return new InputStream() {
            private InputStream current = preview();

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                while (current.available() == 0 && !ended) {
                    if (chunks.isEmpty()) {
                        beforeWaiting.run();
                    }
                    current = new ByteArrayInputStream(next(PATIENCE.toMillis()));
                }
                return current.read(buffer, offset, length);
            }

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }
        };
    }
}
