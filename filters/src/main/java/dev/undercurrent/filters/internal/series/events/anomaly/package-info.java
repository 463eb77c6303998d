/** Judges one observed value against the usual pattern of its series, and against how far it has strayed from that before. */
@NullMarked
package dev.undercurrent.filters.internal.series.events.anomaly;

import org.jspecify.annotations.NullMarked;
