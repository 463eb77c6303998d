/** What the stages pass to each other, and what they ask of the driver that runs them. */
@NullMarked
package dev.undercurrent.engine.internal.stage;

import org.jspecify.annotations.NullMarked;
