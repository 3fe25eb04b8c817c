/**
 * Internal. Proves that two SQL queries return the same rows: a few counting rules reduce that to
 * claims about sets, each of which the kernel checks.
 */
@NullMarked
package beth.rewrite.certify;

import org.jspecify.annotations.NullMarked;
