package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One pass of a file's rows through the engine. */
final class FileRun {
    private final FileOptions file;
    private final Configuration configuration;
    private final Terminal terminal;
    private final Progress progress;
    private final Rules rules;
    private final TickFile ticks;
    private final Tally tally;
    private @Nullable Batches batches;

    /** Builds the rules and looks the file over. {@code progress} hears how far the reading has got. */
    FileRun(FileOptions file, Configuration configuration, Terminal terminal, Progress progress) {
        this.file = file;
        this.configuration = configuration;
        this.terminal = terminal;
        this.progress = progress;
        rules = configuration.entries().build(terminal.announced(), terminal::say);
        ticks = file.open(configuration.input(), terminal, progress, this::catchUp);
        tally = new Tally(
                file.name(),
                ticks,
                terminal,
                configuration.assembly(),
                series -> rules.find(series).isPresent(),
                rules.all().stream()
                        .anyMatch(rule ->
                                String.valueOf(rule.settings().get("transform")).startsWith("log")));
    }

    Rules rules() {
        return rules;
    }

    /** Steps every row, and returns the driver, which has the series as the file leaves them. The arguments are those of {@link Batches}. */
    Batches run(
            Function<Estimate, byte[]> format, BiConsumer<Estimate, byte[]> estimates, Consumer<Outcome<Long>> alarms) {
        Batches sink = new Batches(rules, configuration, tally, format, estimates, alarms);
        batches = sink;
        try {
            file.read(ticks, tally.decodingTo(sink, sink), progress);
        } catch (InputException brokenFurtherOn) {
            sink.finish();
            throw brokenFurtherOn;
        }
        sink.finish();
        return sink;
    }

    /** Sums up the rejections, and throws if they make the command a failure. */
    void judge() {
        tally.judge(file.strict);
    }

    private void catchUp() {
        if (batches != null) {
            batches.catchUp();
        }
        terminal.flush();
    }
}
