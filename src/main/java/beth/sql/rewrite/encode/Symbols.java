package beth.sql.rewrite.encode;

import beth.nrc.Value;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Kind;
import java.util.Optional;

/**
 * Strings, for values that are only compared for equality. Text stands for itself. NULL and all
 * other values start with U+0000, which SQL text cannot hold, and the name of their type.
 */
record Symbols(Kind kind, String typeName) implements Codec {
  private static final String MARK = "\0";

  @Override
  public Value none() {
    return new Value.Text(MARK + "null " + typeName);
  }

  private String prefix() {
    return kind == Kind.TEXT ? "" : MARK + typeName + MARK;
  }

  @Override
  public Value encode(Datum literal) {
    return new Value.Text(prefix() + kind.format(literal));
  }

  @Override
  public Optional<Datum> decode(Value code) {
    return code instanceof Value.Text text && text.text().startsWith(prefix())
        ? Optional.of(text.text().substring(prefix().length()))
            .filter(rest -> !rest.contains(MARK))
            .flatMap(kind::parse)
        : Optional.empty();
  }
}
