/** Starts an instance, reloads its rules and stops it. {@code Node} is where to start reading. */
@NullMarked
package dev.undercurrent.service.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
