package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.file.FileSample;
import dev.undercurrent.serdes.internal.file.PipeSource;
import dev.undercurrent.serdes.internal.file.Source;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.gpx.GpxTable;
import dev.undercurrent.serdes.internal.infer.Census;
import dev.undercurrent.serdes.internal.infer.Choices;
import dev.undercurrent.serdes.internal.infer.Inference;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;

/** A file, or the start of a pipe, as {@code init} looks at it. */
final class FileSampler implements Sampler {
    /** A pipe can be read only once, so what it has given so far stands for all of it. */
    private record Start(String name, Source pipe) implements Source {
        @Override
        public InputStream preview() throws IOException {
            byte[] bytes = pipe.preview().readAllBytes();
            int end = pipe.previewIsWhole() ? bytes.length : new String(bytes, ISO_8859_1).lastIndexOf('\n') + 1;
            return new ByteArrayInputStream(bytes, 0, end);
        }

        @Override
        public boolean previewIsWhole() {
            return true;
        }

        @Override
        public InputStream open() throws IOException {
            return preview();
        }
    }

    private final FileOptions file;
    private final Source source;
    private final FileSample sample;
    private final Terminal terminal;

    FileSampler(FileOptions file, InputMapping input, Terminal terminal) {
        this.terminal = terminal;
        this.file = file;
        try {
            Source whole = file.source(terminal, terminal, () -> {});
            source = whole instanceof PipeSource ? new Start(whole.name(), whole) : whole;
            sample = FileSample.of(source, input);
        } catch (IOException e) {
            throw InputException.unreadable(Path.of(file.name()), e);
        }
    }

    @Override
    public String name() {
        return file.name();
    }

    @Override
    public void chooseFormats(Choices choices) {
        if (sample.format() != InputFormat.JSON) {
            choices.choose("format", sample.format().label(), "Its records name their own series, tags and times.");
        }
        if (sample.track()) {
            choices.choose(
                    "value",
                    GpxTable.POSITION,
                    "The position. For the height or a sensor, name its element, such as ele.");
            if (sample.trees().stream().anyMatch(point -> Tree.field(point, GpxTable.TRACK) != null)) {
                choices.choose(
                        "series",
                        GpxTable.TRACK,
                        "Each track is a series. Remove this if they are parts of one journey.");
            }
        }
    }

    @Override
    public boolean isTrack() {
        return sample.track();
    }

    @Override
    public List<Inference.Sampled> records(Configuration configuration) {
        return sample.trees().stream()
                .map(tree -> new Inference.Sampled(tree, null, null))
                .toList();
    }

    @Override
    public Census census(Configuration configuration) throws IOException {
        Census census = new Census();
        new TickFile(source, configuration.input(), file.origin(), notice -> {}).read(census, terminal);
        return census;
    }
}
