/** The rules that are in force, those that stored series ran under, and what a tick of each costs. */
@NullMarked
package dev.undercurrent.engine.internal.rules;

import org.jspecify.annotations.NullMarked;
