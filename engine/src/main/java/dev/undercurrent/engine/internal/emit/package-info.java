/** The last stage: estimates, events and rejections leave the engine. */
@NullMarked
package dev.undercurrent.engine.internal.emit;

import org.jspecify.annotations.NullMarked;
