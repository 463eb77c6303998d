package dev.undercurrent.serdes.internal.format.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.List;

/** InfluxDB's line protocol, with any number of lines in a record. A line that is wrong spoils no other. */
public final class InfluxFormat implements Format {
    @Override
    public List<Object> read(byte[] bytes, Delivery delivery) throws RejectedException {
        InfluxLines lines = new InfluxLines(Encodings.withoutMark(new String(bytes, UTF_8)));
        List<Object> points = new ArrayList<>();
        boolean anyRead = false;
        while (lines.hasNext()) {
            if (points.size() == RecordLimits.MAX_TICKS) {
                throw RecordLimits.tooManyTicks();
            }
            try {
                points.add(lines.next());
                anyRead = true;
            } catch (RejectedException e) {
                points.add(new BadPart(e.rejection(), lines.skipLine()));
            }
        }
        if (!anyRead && !points.isEmpty()) {
            // Bytes in some other format are one rejection, however many line ends they happen to have.
            throw new RejectedException(((BadPart) points.get(0)).rejection());
        }
        return points;
    }
}
