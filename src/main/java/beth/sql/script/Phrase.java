package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.sql.read.Token;
import beth.sql.read.Tokens;
import java.util.Optional;

/**
 * A part of a statement that is read only when it is needed, with the meaning that its names had
 * when it was written.
 *
 * @param owner the declaration whose columns it may name
 */
record Phrase(Fragment fragment, int time, int owner) {
  /** The name, if it is no more than one. */
  Optional<Identifier> name(SqlDialect dialect) {
    Tokens tokens = Tokens.of(fragment, dialect);
    boolean lone = tokens.peek().isName() && tokens.peek(1).kind() == Token.Kind.END;
    return lone ? Optional.of(tokens.name()) : Optional.empty();
  }
}
