package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import java.util.Optional;

/**
 * A part of a statement that is read only when it is needed, with the meaning that its names had
 * when it was written.
 *
 * @param owner the declaration whose columns it may name
 */
record Excerpt(Fragment fragment, int time, int owner) {
  /** The name, if it is no more than one. */
  Optional<Identifier> name(SqlDialect dialect) {
    SqlTokens tokens = SqlTokens.of(fragment, dialect);
    SqlToken first = tokens.peek();
    // Where SQLite expects the name of a column, it takes a string for one.
    boolean name =
        first.isName() || (dialect == SqlDialect.SQLITE && first.kind() == SqlToken.Kind.STRING);
    return name && tokens.peek(1).kind() == SqlToken.Kind.END
        ? Optional.of(first.name())
        : Optional.empty();
  }
}
