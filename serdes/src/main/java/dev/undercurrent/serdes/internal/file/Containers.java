package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.format.TypedTable;
import dev.undercurrent.serdes.internal.format.gpx.GpxTable;
import dev.undercurrent.serdes.internal.format.otlp.OtlpFile;
import dev.undercurrent.serdes.internal.format.parquet.ParquetTable;
import dev.undercurrent.serdes.internal.text.Encodings;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The kinds of file that are not lines of text. Each is told by its first bytes, whatever it is called. */
public final class Containers {
    /** Enough for an XML declaration and a comment before GPX's first element. */
    private static final int HEAD_BYTES = 4096;

    private Containers() {}

    /** The file as a typed table, if it is Parquet or GPX. */
    static Optional<TypedTable> table(Source source) throws IOException {
        byte[] head = head(source);
        if (isParquet(head)) {
            // Parquet is read from its end, so it must be a plain file.
            boolean plain = source instanceof FileSource && !isGzip(source);
            return Optional.of(new ParquetTable(
                    plain ? ((FileSource) source).file() : copy(Lines.unzipped(source.open())), source.name()));
        }
        return GpxTable.startsWith(head)
                ? Optional.of(new GpxTable(source.name(), () -> Lines.unzipped(source.preview())))
                : Optional.empty();
    }

    static boolean isOtlp(Source source) throws IOException {
        try (InputStream in = Lines.unzipped(source.preview())) {
            return OtlpFile.holds(in);
        } catch (EOFException cutShort) {
            return false;
        }
    }

    /** A pipe, or a temporary copy of all of it if it holds one of these, since they are read more than once. */
    public static Source rereadable(PipeSource pipe) throws IOException {
        byte[] head = head(pipe);
        return isParquet(head) || GpxTable.startsWith(head) || isOtlp(pipe)
                ? new FileSource(copy(pipe.open()), pipe.name(), Progress.SILENT)
                : pipe;
    }

    private static boolean isParquet(byte[] head) {
        // Text may start with these letters too, but has no control character after them.
        return (Encodings.startsWith(head, 'P', 'A', 'R', '1') || Encodings.startsWith(head, 'P', 'A', 'R', 'E'))
                && new String(head, ISO_8859_1).chars().anyMatch(c -> c < '\t');
    }

    private static boolean isGzip(Source source) throws IOException {
        try (InputStream in = source.preview()) {
            return Lines.isGzip(in.readNBytes(2));
        }
    }

    private static byte[] head(Source source) throws IOException {
        ByteArrayOutputStream head = new ByteArrayOutputStream();
        try (InputStream in = new BufferedInputStream(Lines.unzipped(source.preview()))) {
            for (int next = in.read(); next >= 0 && head.size() < HEAD_BYTES; next = in.read()) {
                head.write(next);
            }
        } catch (EOFException cutShort) {
            // A pipe has given only the start of its gzip so far, and what that holds is the head.
        }
        return head.toByteArray();
    }

    private static Path copy(InputStream bytes) throws IOException {
        Path copy = Files.createTempFile("undercurrent", ".copy");
        copy.toFile().deleteOnExit();
        try (bytes;
                OutputStream out = Files.newOutputStream(copy)) {
            bytes.transferTo(out);
        }
        return copy;
    }
}
