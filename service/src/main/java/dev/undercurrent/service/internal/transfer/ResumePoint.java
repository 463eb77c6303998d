package dev.undercurrent.service.internal.transfer;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.state.StoredPosition;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicSetup;
import dev.undercurrent.topology.internal.StreamsSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Where in its input a backup stands, from which a pipeline that has never run is to read on. */
final class ResumePoint {
    private final Cluster cluster;
    private final Topics topics;
    private final boolean exactlyOnce;
    private final List<StoredPosition> positions = new ArrayList<>();

    ResumePoint(TopicSetup setup) {
        cluster = setup.cluster();
        topics = setup.topics();
        exactlyOnce = StreamsSettings.exactlyOnce(setup.kafka());
    }

    void add(StoredPosition position) {
        positions.add(position);
    }

    boolean isKnown() {
        return !positions.isEmpty();
    }

    /**
     * Sets the group's offsets. It also copies them to the changelog, as each commit does, so that an export finds them and they cannot expire.
     *
     * @param earlier the positions that the pipeline has been given before
     * @return whether the backup was of this input
     */
    boolean set(List<StoredPosition> earlier, ImportSender changelog, Consumer<String> say) {
        Map<String, Boolean> sameTopic = new TreeMap<>();
        List<StoredPosition> valid = positions.stream()
                .filter(position -> sameTopic.computeIfAbsent(position.topic(), any -> isOfTheInput(position)))
                .toList();
        if (!earlier.isEmpty() && !valid.isEmpty() && !earlier.equals(valid)) {
            throw new InputException(
                    cluster.applicationId()
                            + " has been given a backup that stands elsewhere in the input, so nothing is imported. Import this one under another kafka.application.id");
        }
        sameTopic.forEach(
                (topic, same) -> say.accept(
                        same
                                ? "The pipeline will read " + Words.quote(topic) + " from where the saved state stands"
                                : "The topic " + Words.quote(topic)
                                        + " that the saved state had read is not this pipeline's input, so its offsets are not used"));

        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        valid.forEach(position -> offsets.put(
                new TopicPartition(position.topic(), position.partition()), new OffsetAndMetadata(position.offset())));
        cluster.setOffsets(offsets);
        // Any other pipeline would never bring the copies up to date.
        if (exactlyOnce) {
            valid.forEach(changelog::send);
        }
        return !valid.isEmpty();
    }

    private boolean isOfTheInput(StoredPosition position) {
        return topics.reads(position.topic())
                && cluster.describe(position.topic())
                        .filter(found -> found.topicId().toString().equals(position.topicId()))
                        .isPresent();
    }
}
