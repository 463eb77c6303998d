/** What the commands share: the terminal, and the sending and checking of ticks. */
@NullMarked
package dev.undercurrent.cli.internal;

import org.jspecify.annotations.NullMarked;
