/** The metrics of a pipeline, and the warnings that go with them. */
@NullMarked
package dev.undercurrent.topology.internal.metrics;

import org.jspecify.annotations.NullMarked;
