package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.service.internal.process.Failure;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Each series' latest estimate on disk, with the latest events and incidents, so that a restart does not forget what lies far back in the topic. It is only a copy of the output
 * topic, and one that cannot be read is passed over.
 *
 * <pre>int version | topic | int count of: int partition, long offset | int count of: name, estimate
 *   | int count of: event | int count of: incident</pre>
 *
 * <p>A file may end before the events.
 */
record BoardFile(Path file, String topic) {
    private static final Logger LOG = LoggerFactory.getLogger(BoardFile.class);
    private static final int VERSION = 1;

    /** Fills the board, and returns the offset in each partition up to which it then holds the topic. */
    Map<Integer, Long> load(Board board) {
        Map<Integer, Long> offsets = new HashMap<>();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            if (in.readInt() != VERSION || !in.readUTF().equals(topic)) {
                return Map.of();
            }
            for (int left = in.readInt(); left > 0; left--) {
                offsets.put(in.readInt(), in.readLong());
            }
            for (int left = in.readInt(); left > 0; left--) {
                board.addAgain(readText(in), readText(in).getBytes(UTF_8), 0);
            }
            if (in.available() > 0) {
                for (int left = in.readInt(); left > 0; left--) {
                    board.events().add(readText(in).getBytes(UTF_8));
                }
                for (int left = in.readInt(); left > 0; left--) {
                    board.incidents().restore(readText(in));
                }
            }
            return offsets;
        } catch (IOException e) {
            LOG.debug("There are no saved estimates", e);
            return Map.of();
        }
    }

    void save(Board board, Map<Integer, Long> offsets) {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Map<String, String> latest = board.latestOfAll();
        try {
            try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)))) {
                out.writeInt(VERSION);
                out.writeUTF(topic);
                out.writeInt(offsets.size());
                for (Map.Entry<Integer, Long> offset : offsets.entrySet()) {
                    out.writeInt(offset.getKey());
                    out.writeLong(offset.getValue());
                }
                out.writeInt(latest.size());
                for (Map.Entry<String, String> series : latest.entrySet()) {
                    writeText(series.getKey(), out);
                    writeText(series.getValue(), out);
                }
                writeTexts(board.events().of(any -> true), out);
                writeTexts(
                        Stream.of(
                                        board.incidents().open(any -> true),
                                        board.incidents().closed(any -> true))
                                .flatMap(List::stream)
                                .toList(),
                        out);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            LOG.warn("The live page's estimates cannot be saved: {}", Failure.rootMessage(e));
        }
    }

    private static void writeTexts(List<String> texts, DataOutputStream out) throws IOException {
        out.writeInt(texts.size());
        for (String text : texts) {
            writeText(text, out);
        }
    }

    private static void writeText(String text, DataOutputStream out) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String readText(DataInputStream in) throws IOException {
        int length = in.readInt();
        byte[] bytes = in.readNBytes(Math.max(0, length));
        if (bytes.length != length) {
            throw new EOFException();
        }
        return new String(bytes, UTF_8);
    }
}
