package beth.answer;

import beth.nrc.Deadline;
import beth.sql.read.Fragment;
import beth.syntax.Diagnostic;
import beth.synth.Options;
import java.util.List;

/**
 * One task of a problem file. The questions of one file may be answered on different threads at
 * once.
 */
public interface Question {
  /** What results call the target. */
  String target();

  /** The text that a report shows for it. */
  String problem();

  /** The SQL queries that it is about, which have no names of their own to be known by. */
  default List<Fragment> queries() {
    return List.of();
  }

  /** What to tell the user before the answer. One that several questions share is shown once. */
  default List<Diagnostic> warnings() {
    return List.of();
  }

  /** Lines for standard error that are no warnings, and are likewise shown once. */
  default List<String> remarks() {
    return List.of();
  }

  Reply answer(Options options, Deadline deadline);
}
