package dev.undercurrent.service.internal.state;

import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Refuses to start afresh beside local state whose changelog the cluster does not have. The address is then likely wrong, or the cluster has
 * lost its data, and every series would begin again at step 0.
 */
public final class StrandedState {
    private static final Logger LOG = LoggerFactory.getLogger(StrandedState.class);

    private StrandedState() {}

    /** {@code own} is the folder for this cluster's state. Those of other clusters lie beside it. */
    public static void refuse(Cluster cluster, Path own) throws IOException {
        String application = cluster.applicationId();
        Path all = Objects.requireNonNull(own.getParent());
        if (!Files.isDirectory(all)) {
            return;
        }
        String changelog = cluster.changelog();
        boolean restorable =
                cluster.hasRecords(changelog, cluster.partitions(changelog).orElse(0));
        if (restorable && Files.isDirectory(own.resolve(application))) {
            return;
        }
        List<Path> stranded = new ArrayList<>();
        try (Stream<Path> clusters = Files.list(all)) {
            for (Path folder : clusters.sorted().toList()) {
                if (new LocalStores(folder, application).holdSeries()) {
                    stranded.add(folder.resolve(application));
                }
            }
        }
        if (stranded.isEmpty()) {
            return;
        }
        String folders = stranded.stream().map(Path::toString).collect(Collectors.joining(" and "));
        if (restorable) {
            LOG.warn(
                    "The state in {} is of another cluster, and is left alone. This cluster's own is restored from {}",
                    folders,
                    changelog);
            return;
        }
        throw new InputException("The data directory holds the state of " + application + ", but the cluster at "
                + cluster.servers()
                + (stranded.contains(own.resolve(application))
                        ? " no longer has its changelog, "
                        : " is another one, with nothing in ")
                + changelog + ". Every series would begin again at step 0, so nothing was started. "
                + "If the address is wrong, give the right one in --bootstrap-servers. To keep the state, run `undercurrent state export` on the old cluster, and `state import` on this one. "
                + "To start afresh, give another --data-dir, or delete " + folders);
    }
}
