package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.cli.internal.evaluate.AlarmRecords;
import dev.undercurrent.cli.internal.evaluate.AlarmTable;
import dev.undercurrent.cli.internal.evaluate.IncidentEvaluation;
import dev.undercurrent.cli.internal.evaluate.IncidentOptions;
import dev.undercurrent.cli.internal.evaluate.LabelColumn;
import dev.undercurrent.cli.internal.evaluate.LabelRanges;
import dev.undercurrent.cli.internal.evaluate.RecordedSeries;
import dev.undercurrent.cli.internal.evaluate.ScoreFormat;
import dev.undercurrent.cli.internal.evaluate.Start;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.file.RangeFile;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The job of {@code evaluate} that scores incidents. */
record IncidentScoring(FileOptions file, IncidentOptions options, Start start, Terminal terminal) {
    void run(List<Candidate> candidates, ScoreFormat format) {
        Optional<LabelRanges> ranges = options.rangeFile()
                .map(name -> readRanges(name, candidates.get(0).configuration().input()));
        IncidentEvaluation evaluation = new IncidentEvaluation(options, start);
        for (Candidate candidate : candidates) {
            Configuration configuration = candidate.configuration();
            configuration.entries().wantEvents();
            List<RecordedSeries> series = read(candidate, ranges);
            evaluation.add(candidate.name(), configuration.rules(terminal), configuration.input(), series);
        }
        ranges.ifPresent(LabelRanges::requireAllUsed);

        StepCounter counter = new StepCounter("Filtering at each sensitivity", evaluation.steps(), terminal);
        AtomicBoolean failed = new AtomicBoolean();
        evaluation.run(counter::step, failure -> {
            // Each sensitivity would tell the same again.
            if (!failed.getAndSet(true)) {
                terminal.say(file.name() + ": " + failure.message());
            }
        });

        Stream.concat(ranges.stream().flatMap(own -> own.notes().stream()), evaluation.notes().stream())
                .forEach(note -> terminal.say(Words.printable(note)));
        format.lines(() -> AlarmTable.lines(evaluation), () -> AlarmRecords.of(evaluation))
                .forEach(terminal::print);
        terminal.flush();
        Consumer<String> reader = format == ScoreFormat.TABLE ? terminal::print : terminal::say;
        evaluation.advice().lines().forEach(reader);
    }

    private LabelRanges readRanges(String name, InputMapping input) {
        try {
            return new LabelRanges(
                    name, RangeFile.read(FileOptions.of(name).source(terminal, Progress.SILENT, () -> {}), input));
        } catch (IOException e) {
            throw InputException.unreadable(Path.of(name), e);
        }
    }

    /** The file's series under a configuration, each with its labels. */
    private List<RecordedSeries> read(Candidate candidate, Optional<LabelRanges> ranges) {
        List<CompiledRule> rules = candidate.compile(terminal);
        Assembly assembly = candidate.configuration().assembly();
        if (options.column().isPresent() && !assembly.isEmpty()) {
            throw new InputException(
                    "a column labels rows, but windows and groups make ticks from many rows: give the labels as a file of time ranges");
        }
        InputMapping input = candidate.configuration().input();
        TickFile ticks = file.open(options.column().map(input::withLabel).orElse(input), terminal, terminal, () -> {});
        Optional<LabelColumn> column = options.column().map(name -> new LabelColumn(file.name(), name));
        column.ifPresent(own -> ticks.onLabel(own::read));

        Map<String, List<Tick>> arrivals = new HashMap<>();
        // Two rows can hold equal ticks and different labels.
        Set<Tick> labelled = Collections.newSetFromMap(new IdentityHashMap<>());
        Histories histories =
                Histories.read(file, ticks, assembly, rules, candidate.state(terminal), terminal, (series, tick) -> {
                    arrivals.computeIfAbsent(series, any -> new ArrayList<>()).add(tick);
                    if (column.filter(LabelColumn::latest).isPresent()) {
                        labelled.add(tick);
                    }
                });
        column.ifPresent(LabelColumn::requireAny);
        return histories.all().stream()
                .map(history -> new RecordedSeries(
                        history,
                        Objects.requireNonNull(arrivals.get(history.name())),
                        ranges.map(own -> own.mark(history)).orElseGet(() -> history.indicesOf(labelled::contains))))
                .toList();
    }
}
