package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFile;
import dev.undercurrent.serdes.internal.state.NewerStateException;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.transfer.PipelineState;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads saved state from a file, or from the pipeline that a configuration describes. */
record StateSource(Configuration configuration, RuleFit fit, KafkaOptions kafka, Terminal terminal) {
    /** Gives the visitor the items of a file, or else of the pipeline. {@code wanted} may spare the reading of other series. */
    void forEach(@Nullable Path file, Predicate<String> wanted, Consumer<Saved> visitor) {
        if (file == null) {
            read(wanted, false, pipeline -> pipeline.forEach(visitor));
            return;
        }
        StateFile.open(file, terminal.ifSlow()).forEach("Reading " + file.getFileName(), item -> {
            if (item instanceof Saved.RuleJson rule) {
                fit.add(rule);
            }
            visitor.accept(item);
        });
    }

    /** Reads the pipeline's state, and has it used. The arguments are those of {@link PipelineState}. */
    void read(Predicate<String> wanted, boolean whole, Consumer<PipelineState> user) {
        try (Cluster cluster = kafka.connect(configuration, terminal);
                PipelineState state = new PipelineState(
                        fit, wanted, message -> terminal.say("warning: " + message), terminal.ifSlow())) {
            if (cluster.partitions(cluster.changelog()).isEmpty()) {
                throw new Failure("There is no state of " + cluster.applicationId() + " at " + cluster.servers()
                        + ", as the topic " + cluster.changelog() + " is absent. Check kafka.application.id");
            }
            state.read(cluster, whole);
            user.accept(state);
        } catch (NewerStateException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
    }
}
