/** The first stage: a record or a row becomes any number of ticks, each with the name of its series. */
@NullMarked
package dev.undercurrent.engine.internal.decode;

import org.jspecify.annotations.NullMarked;
