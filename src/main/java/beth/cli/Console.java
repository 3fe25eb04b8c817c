package beth.cli;

import java.io.PrintStream;

/**
 * Where a command writes, in UTF-8.
 *
 * @param out results; buffered, and flushed when the command ends
 * @param err progress and diagnostics
 * @param terminal whether {@code err} is a terminal, so that a progress bar may be drawn on it
 */
public record Console(PrintStream out, PrintStream err, boolean terminal) {}
