package dev.undercurrent.service.internal.process;

import dev.undercurrent.serdes.internal.text.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;

/** The folder that holds one process's state, locked against every other process. */
public final class DataDirectory implements Closeable {
    private final Path root;
    private final FileChannel lock;

    /** {@code role} names the lock, so that a broker and a service can share a folder. */
    public DataDirectory(Path root, String role) {
        this.root = root.toAbsolutePath().normalize();
        try {
            Files.createDirectories(this.root);
            lock = FileChannel.open(
                    this.root.resolve(role + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                lock.close();
                throw new InputException(root + " is in use by another " + role + ": give each its own --data-dir");
            }
        } catch (IOException e) {
            throw new InputException(
                    root + " cannot be used as the data folder (" + e + "): choose another with --data-dir");
        }
    }

    public Path root() {
        return root;
    }

    /** The text in a file of the folder, written the first time that it is asked for. */
    public String remember(String name, Supplier<String> first) throws IOException {
        Path file = root.resolve(name);
        if (!Files.exists(file) || Files.size(file) == 0) {
            Files.writeString(file, first.get());
        }
        return Files.readString(file).strip();
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
