package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A regular file. {@code progress} hears how many of its bytes have been read. */
public record FileSource(Path file, String name, Progress progress) implements Source {
    public FileSource(Path file, Progress progress) {
        this(file, file.toString(), progress);
    }

    @Override
    public InputStream preview() {
        try {
            return Files.newInputStream(file);
        } catch (IOException e) {
            throw InputException.unreadable(file, e);
        }
    }

    @Override
    public boolean previewIsWhole() {
        return true;
    }

    @Override
    public InputStream open() throws IOException {
        long size = Files.size(file);
        return new FilterInputStream(preview()) {
            private long position;

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                position += Math.max(count, 0);
                progress.report(
                        String.valueOf(file.getFileName()), count < 0 ? size : Math.min(position, size - 1), size);
                return count;
            }
        };
    }
}
