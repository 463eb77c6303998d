/** The answers of Prometheus' query API. */
@NullMarked
package dev.undercurrent.serdes.internal.format.prometheus;

import org.jspecify.annotations.NullMarked;
