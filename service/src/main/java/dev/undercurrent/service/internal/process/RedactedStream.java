package dev.undercurrent.service.internal.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.config.ClientSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/** Passes lines on with every known secret hidden, whoever prints them: Kafka's errors can quote its settings. */
public final class RedactedStream extends OutputStream {
    private static final List<String> SECRETS = new CopyOnWriteArrayList<>();

    private final OutputStream out;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    public RedactedStream(OutputStream out) {
        this.out = out;
    }

    public static void hide(List<String> secrets) {
        SECRETS.addAll(secrets);
    }

    @Override
    public synchronized void write(int b) throws IOException {
        line.write(b);
        if (b == '\n') {
            emit();
        }
    }

    /** A progress bar has no line end. Anything else waits for one, so that no secret is cut in two. */
    @Override
    public synchronized void flush() throws IOException {
        if (line.size() > 0 && line.toByteArray()[0] == '\r') {
            emit();
        }
    }

    private void emit() throws IOException {
        String text = line.toString(UTF_8);
        line.reset();
        for (String secret : SECRETS) {
            // Whole words only: a password such as "under" would otherwise show by the holes that it leaves.
            text = text.contains(secret)
                    ? text.replaceAll("(?<!\\w)" + Pattern.quote(secret) + "(?!\\w)", ClientSettings.HIDDEN)
                    : text;
        }
        out.write(text.getBytes(UTF_8));
    }
}
