package dev.undercurrent.service.internal.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import java.time.Instant;
import java.util.List;

/** Any HTTP server: it gets each record of the incidents topic as it is, in a request of its own. */
final class WebhookReceiver implements Receiver {
    @Override
    public int batchSize() {
        return 1;
    }

    @Override
    public byte[] body(List<Notice> notices, Instant now) {
        return notices.get(0).json().getBytes(UTF_8);
    }

    @Override
    public byte[] trial(Incident closed, Instant now) {
        return IncidentJson.write(closed, false);
    }
}
