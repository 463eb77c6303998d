package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.cli.internal.EstimateTable;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.output.EstimateReader;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** What {@code watch} prints of a record: lines for a person if {@code table} is set, and otherwise JSON. */
final class WatchLines {
    private WatchLines() {}

    static String seriesOf(ConsumerRecord<byte[], byte[]> record) {
        Header named = record.headers().lastHeader(TickHeaders.SERIES);
        return text(named == null ? record.key() : named.value());
    }

    static String estimate(ConsumerRecord<byte[], byte[]> record, EstimateReader reader, boolean table) {
        try {
            byte[] json = reader.json(requireNonNullElse(record.value(), new byte[0]));
            return table ? EstimateTable.row(EstimateJson.flatten(json)) : text(json);
        } catch (IOException | RejectedException e) {
            boolean framed = record.value() != null && EstimateReader.isAvro(record.value());
            return table || framed
                    ? "not an estimate: " + (framed ? e.getMessage() : Words.quote(text(record.value())))
                    : text(record.value());
        }
    }

    static List<String> events(ConsumerRecord<byte[], byte[]> record, boolean picks, boolean table) {
        byte[] value = requireNonNullElse(record.value(), new byte[0]);
        return (picks ? EventJson.within(value) : List.of(value))
                .stream().map(json -> table ? event(json) : text(json)).toList();
    }

    static String rejection(ConsumerRecord<byte[], byte[]> record, boolean table) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (String name : List.of(
                TickHeaders.REASON,
                TickHeaders.MESSAGE,
                TickHeaders.TOPIC,
                TickHeaders.PARTITION,
                TickHeaders.OFFSET)) {
            Header header = record.headers().lastHeader(name);
            fields.put(name.substring(name.indexOf('.') + 1), header == null ? "" : text(header.value()));
        }
        fields.put("key", text(record.key()));
        fields.put("value", text(record.value()));
        if (record.headers().lastHeader(TickHeaders.SERIES) != null) {
            fields.put("series", seriesOf(record));
        }
        return table
                ? EstimateTable.wrapped(fields.get("topic") + "-" + fields.get("partition") + " offset "
                        + fields.get("offset") + "  " + Words.quote(seriesOf(record)) + "  " + fields.get("reason")
                        + ": " + fields.get("message"))
                : text(Json.bytes(fields));
    }

    private static String event(byte[] json) {
        try {
            return EstimateTable.event(EstimateJson.flatten(json));
        } catch (IOException e) {
            return EstimateTable.wrapped("not an event: " + Words.quote(text(json)));
        }
    }

    private static String text(byte @Nullable [] bytes) {
        return bytes == null ? "" : new String(bytes, UTF_8);
    }
}
