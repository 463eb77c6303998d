/** The operating system's process: its signals, exit code, ports, data directory and standard error. */
@NullMarked
package dev.undercurrent.service.internal.process;

import org.jspecify.annotations.NullMarked;
