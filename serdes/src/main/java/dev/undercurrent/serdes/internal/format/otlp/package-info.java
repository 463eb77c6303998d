/** OpenTelemetry's metrics. */
@NullMarked
package dev.undercurrent.serdes.internal.format.otlp;

import org.jspecify.annotations.NullMarked;
