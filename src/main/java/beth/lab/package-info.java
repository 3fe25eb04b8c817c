/**
 * Tools for Beth's own development, outside the library's jar: benchmarks, generated problems, and
 * the judging of answers by evaluation.
 */
@NullMarked
package beth.lab;

import org.jspecify.annotations.NullMarked;
