/**
 * Internal, and not trusted. Guesses a rewriting by the paper's method: a proof that the views
 * determine the query's set of rows gives a program, which is read as SQL.
 */
@NullMarked
package beth.rewrite.interpolate;

import org.jspecify.annotations.NullMarked;
