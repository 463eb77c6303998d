package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.StepFailedException;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Lifetime;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code undercurrent} command. */
@Command(
        name = "undercurrent",
        description = "Estimates the hidden state behind each series of a Kafka topic or a file.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        sortOptions = false,
        usageHelpWidth = 100)
public final class Main {
    private static final int WRONG_INPUT = 2;
    private static final int FAILED = 1;

    private Main() {}

    /** Runs a command and exits: with 0 on success, 2 for a wrong call, configuration or file, and 1 otherwise. */
    public static void main(String[] arguments) {
        Lifetime.exit(run(Terminal.system(), arguments));
    }

    private static Map<String, Supplier<Subcommand>> commands() {
        Map<String, Supplier<Subcommand>> commands = new LinkedHashMap<>();
        commands.put("demo", DemoCommand::new);
        commands.put("init", InitCommand::new);
        commands.put("run", RunCommand::new);
        commands.put("broker", BrokerCommand::new);
        commands.put("send", SendCommand::new);
        commands.put("watch", WatchCommand::new);
        commands.put("reset", ResetCommand::new);
        commands.put("state", StateCommand::new);
        commands.put("filter", FilterCommand::new);
        commands.put("smooth", SmoothCommand::new);
        commands.put("evaluate", EvaluateCommand::new);
        commands.put("forecast", ForecastCommand::new);
        commands.put("fit", FitCommand::new);
        commands.put("simulate", SimulateCommand::new);
        commands.put("learn", LearnCommand::new);
        commands.put("check", CheckCommand::new);
        return commands;
    }

    static int run(Terminal terminal, String... arguments) {
        CommandLine line = new CommandLine(new Main());
        String version = Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
        line.getCommandSpec().version("undercurrent " + version);
        Map<String, Supplier<Subcommand>> commands = commands();
        // Describing a command costs start-up time, so the others are left out once one is named.
        if (arguments.length > 0 && commands.containsKey(arguments[0])) {
            commands.keySet().retainAll(Set.of(arguments[0]));
        }
        commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
        line.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOut(new PrintWriter(new OutputStreamWriter(terminal.out(), UTF_8), true))
                .setErr(new PrintWriter(new OutputStreamWriter(terminal.err(), UTF_8), true))
                .setParameterExceptionHandler((e, given) -> {
                    String command = e.getCommandLine().getCommandSpec().qualifiedName();
                    terminal.say(Words.printable(String.valueOf(e.getMessage())));
                    CommandLine.UnmatchedArgumentException.printSuggestions(e, line.getErr());
                    terminal.say("See " + command + " --help");
                    return WRONG_INPUT;
                })
                .setExecutionStrategy(
                        parsed -> CommandLine.printHelpIfRequested(parsed) ? 0 : execute(parsed, terminal));
        if (arguments.length == 0) {
            line.usage(line.getErr());
            return WRONG_INPUT;
        }
        try {
            return line.execute(arguments);
        } catch (OutOfMemoryError e) {
            terminal.say("Out of memory. Give Java more, as in JAVA_OPTS=-Xmx8g; `check` shows what each series takes");
            return FAILED;
        } finally {
            terminal.close();
        }
    }

    private static int execute(CommandLine.ParseResult parsed, Terminal terminal) {
        if (!parsed.hasSubcommand()) {
            throw new CommandLine.ParameterException(parsed.commandSpec().commandLine(), "Missing required subcommand");
        }
        try {
            List<CommandLine> named = parsed.asCommandLineList();
            named.get(named.size() - 1).<Subcommand>getCommand().run(terminal);
            terminal.flush();
            return 0;
        } catch (Exception e) {
            return report(e, terminal);
        }
    }

    private static int report(Exception e, Terminal terminal) {
        if (Terminal.isClosedOutput(e)) {
            // The reader, such as head, has all that it wants.
            return 0;
        }
        boolean wrongInput = e instanceof InputException || e instanceof SettingException;
        if (wrongInput
                || e instanceof Failure
                || e instanceof StepFailedException
                || e instanceof IOException
                || e instanceof UncheckedIOException) {
            terminal.say(
                    Words.printable(e instanceof FileSystemException ? e.toString() : String.valueOf(e.getMessage())));
        } else {
            e.printStackTrace(terminal.err());
        }
        return wrongInput ? WRONG_INPUT : FAILED;
    }
}
