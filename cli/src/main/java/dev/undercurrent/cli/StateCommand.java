package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.serdes.internal.text.InputException;
import picocli.CommandLine.Command;

@Command(
        header = "Export, import or look into the state of series.",
        description = "A state file is what `filter --save-state` and `state export` write.",
        subcommands = {StateExportCommand.class, StateImportCommand.class, StateShowCommand.class})
final class StateCommand implements Subcommand {
    @Override
    public void run(Terminal terminal) {
        throw new InputException("Name export, import or show. See " + Terminal.command() + " state --help");
    }
}
