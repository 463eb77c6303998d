/** What the commands share: the terminal, the embedded broker and the running service. */
@NullMarked
package dev.undercurrent.cli.internal;

import org.jspecify.annotations.NullMarked;
