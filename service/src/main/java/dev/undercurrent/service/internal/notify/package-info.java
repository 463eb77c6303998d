/**
 * Sends incidents to the receivers under {@code notify}. Each receiver has a thread and a consumer group of its own, and a record passes
 * through these stages: {@code IncidentFeed} reads it, its partition's {@code PartitionQueue} asks the {@code HistoryRule} whether it is
 * news, the {@code Outbox} batches and retries it, a {@code Receiver} formats it, and an {@code Endpoint} posts it.
 */
@NullMarked
package dev.undercurrent.service.internal.notify;

import org.jspecify.annotations.NullMarked;
