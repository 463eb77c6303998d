package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.saved.StateFileWriter;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One pass of a file's rows through the engine. */
final class FileRun implements AutoCloseable {
    private final FileOptions file;
    private final Configuration configuration;
    private final Terminal terminal;
    private final Progress progress;
    private final Rules rules;
    private final TickFile ticks;
    private final Tally tally;
    private final CarriedState state;
    private final @Nullable StateFileWriter saved;
    private @Nullable Batches batches;

    /** Builds the rules, and looks the file and any state over. {@code progress} hears how far the reading has got. */
    FileRun(FileOptions file, StateOptions options, Configuration configuration, Terminal terminal, Progress progress) {
        this.file = file;
        this.configuration = configuration;
        this.terminal = terminal;
        this.progress = progress;
        rules = configuration.entries().build(terminal.announced(), terminal::say);
        state = new CarriedState(options.open(terminal), configuration.assembly(), rules, terminal);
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
        saved = options.save == null ? null : new StateFileWriter(options.save);
        if (saved != null) {
            tally.onTaken(state.recent()::taken);
        }
        if (state.isLoaded()) {
            tally.allowNoRows();
        }
    }

    void onRejected(BiConsumer<Rejection.Reason, String> listener) {
        tally.onRejected(listener);
    }

    Rules rules() {
        return rules;
    }

    /** Steps every row, and returns the driver, which has the series as the file leaves them. The arguments are those of {@link Batches}. */
    Batches run(
            Function<Estimate, byte[]> format, BiConsumer<Estimate, byte[]> estimates, Consumer<Outcome<Long>> alarms) {
        Batches sink = new Batches(rules, configuration, tally, format, estimates, alarms);
        batches = sink;
        state.load(sink::restore);
        TickFile.Sink rows = tally.decodingTo(sink, sink);
        try {
            file.read(ticks, state.isLoaded() ? state.seen().before(rows) : rows, progress);
        } catch (InputException brokenFurtherOn) {
            sink.finish();
            throw brokenFurtherOn;
        }
        if (saved == null) {
            sink.finish();
        } else {
            sink.pause();
        }
        return sink;
    }

    /** Sums up the rejections, and throws if they make the command a failure. */
    void judge() {
        if (state.isLoaded()) {
            state.sumUp(file.name(), tally.series());
        }
        tally.judge(file.strict);
    }

    /** Saves the state, if that was asked for. It comes last, so that a run which fails leaves the older state as it was. */
    void save() {
        if (saved != null && batches != null) {
            terminal.flush();
            batches.save(saved, terminal.ifSlow());
            state.save(saved);
            saved.commit();
        }
    }

    @Override
    public void close() {
        if (batches != null) {
            batches.close();
        }
        if (saved != null) {
            saved.close();
        }
    }

    private void catchUp() {
        if (batches != null) {
            batches.catchUp();
        }
        terminal.flush();
    }
}
