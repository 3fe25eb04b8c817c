/**
 * Internal. From files to questions, and from verdicts to text, JSON, proof files and reports: one
 * at a time under a time limit, or in batches.
 */
@NullMarked
package beth.answer;

import org.jspecify.annotations.NullMarked;
