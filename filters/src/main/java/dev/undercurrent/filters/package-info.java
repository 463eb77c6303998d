/** Rules, ticks, estimates and the per-series step: the public API of the filters, usable without Kafka. */
@NullMarked
package dev.undercurrent.filters;

import org.jspecify.annotations.NullMarked;
