package beth.sql.print;

import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Scalar;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The meanings of the columns in the blocks of one statement. */
final class Referents {
  private final Map<Column, Referent> meanings = new HashMap<>();

  /** A new column with a meaning, of the type of a scalar. */
  Scalar define(Scalar like, Referent meaning) {
    Column column = new Column(Identifier.of(""), like.type(), like.nullable());
    meanings.put(column, meaning);
    return column.ref();
  }

  void define(FromItem item) {
    item.columns.forEach(column -> meanings.put(column, new Referent.Field(item)));
  }

  /** Null unless the scalar is a column that the statement defines. */
  @Nullable Referent of(Scalar scalar) {
    return scalar instanceof Scalar.Ref ref ? meanings.get(ref.column()) : null;
  }

  /** Whether a test holds of a scalar or of anything that it is computed from. */
  boolean anywhere(Scalar scalar, Predicate<Scalar> test) {
    Referent meaning = of(scalar);
    return test.test(scalar)
        || (meaning == null ? scalar.operands() : meaning.parts())
            .stream().anyMatch(part -> anywhere(part, test));
  }

  /** How many operations and operands are written for a scalar. A subquery counts as many. */
  int size(Scalar scalar) {
    Referent meaning = of(scalar);
    return (meaning instanceof Referent.Inner ? 20 : 1)
        + (meaning == null ? scalar.operands() : meaning.parts())
            .stream().mapToInt(this::size).sum();
  }

  boolean contains(Scalar scalar, Class<? extends Referent> kind) {
    return anywhere(scalar, part -> kind.isInstance(of(part)));
  }

  boolean reads(Scalar scalar, Predicate<Column> columns) {
    return anywhere(scalar, part -> part instanceof Scalar.Ref ref && columns.test(ref.column()));
  }
}
