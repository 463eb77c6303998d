package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.state.Parcel;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Finds the times by which the merge will order an input record's ticks, without processing them. */
public final class TickTimes {
    private final RecordReader reader;

    public TickTimes(Configuration configuration, Codecs codecs) {
        reader = new RecordReader(configuration, codecs.decoder());
    }

    /** The earliest of them, as {@link Horizon.Mark#millis} gives it, or {@link Long#MAX_VALUE} if the record has no tick. */
    public long earliest(ConsumerRecord<byte[], byte[]> record) {
        Instant arrival = Instant.ofEpochMilli(ServiceTopology.arrival(record));
        long[] earliest = {Long.MAX_VALUE};
        reader.read(
                new RecordReader.Source(
                        record.topic(),
                        record.partition(),
                        record.offset(),
                        new Parcel.Original(record.key(), record.value()),
                        record.headers(),
                        arrival),
                new RecordReader.Sink() {
                    @Override
                    public void parcel(String series, Parcel parcel) {
                        Tick tick = parcel.tick();
                        if (tick != null) {
                            earliest[0] = Math.min(
                                    earliest[0], Horizon.Mark.millis(tick.time().orElse(arrival)));
                        }
                    }

                    @Override
                    public void refused(@Nullable String series, Parcel parcel, Rejection rejection) {}

                    @Override
                    public void skipped() {}
                });
        return earliest[0];
    }
}
