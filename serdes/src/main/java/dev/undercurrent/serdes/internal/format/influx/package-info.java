/** InfluxDB's line protocol. */
@NullMarked
package dev.undercurrent.serdes.internal.format.influx;

import org.jspecify.annotations.NullMarked;
