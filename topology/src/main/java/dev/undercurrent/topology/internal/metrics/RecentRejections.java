package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.filters.Rejection;
import java.time.Instant;
import java.util.List;

/**
 * The rejections of one reason on this instance.
 *
 * @param latest the last few, newest first, each as its source and its message
 * @param times when each of those was rejected
 */
public record RecentRejections(Rejection.Reason reason, long count, List<String> latest, List<Instant> times) {}
