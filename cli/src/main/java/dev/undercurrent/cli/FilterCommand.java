package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Series;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.record.EstimateCsv;
import dev.undercurrent.serdes.internal.record.EstimateJson;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Estimate a file's series, with no Kafka.",
        description =
                "Prints the estimates that the service would publish for the same ticks. Rows that cannot be used are reported on standard error.",
        footer = {"", "Example:", "  undercurrent filter --config pipeline.yaml prices.csv > estimates.jsonl"})
final class FilterCommand implements Callable<Integer> {
    enum Format {
        JSON,
        CSV
    }

    @Mixin
    RulesOption config;

    @Mixin
    FileOptions file;

    @Option(names = "--format", paramLabel = "FORMAT", description = "json (JSON Lines, the default) or csv.")
    Format format = Format.JSON;

    private final Terminal terminal;
    private final Map<String, Series> series = new LinkedHashMap<>();

    FilterCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Configuration configuration = config.read();
        Rules rules = configuration.rules(terminal.announced());
        // A bar between the lines of estimates would garble both.
        Progress progress = terminal.outIsTerminal() ? Progress.SILENT : terminal;
        TickFile ticks = file.open(configuration.input(), terminal, progress, terminal::flush);
        Consumer<Estimate> output = output(rules);

        FileOptions.Tally tally = file.read(ticks, terminal, progress, (name, tick) -> {
            Series known = series.get(name);
            Series target = known != null ? known : new Series(name, rules.require(name));
            if (known == null && series.size() >= configuration.capacity().maxSeries()) {
                throw configuration.capacity().tooManySeries();
            }
            // The time of reading shows a tick that is dated far ahead, but would make a poor time for one with none.
            RejectedException.throwIfPresent(
                    target.accept(tick.time().isPresent() ? tick.receivedAt(Instant.now()) : tick, output));
            series.putIfAbsent(name, target);
        });
        series.values().forEach(each -> each.release(output));
        terminal.flush();
        file.judge(tally, terminal);
        return 0;
    }

    private Consumer<Estimate> output(Rules rules) {
        if (format == Format.JSON) {
            return estimate -> terminal.print(EstimateJson.write(estimate));
        }
        EstimateCsv csv = new EstimateCsv(rules.all());
        terminal.print(csv.header());
        return estimate -> terminal.print(csv.row(estimate));
    }
}
