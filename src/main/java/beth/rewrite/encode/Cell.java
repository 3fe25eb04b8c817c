package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.ZERO;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.number;
import static beth.rewrite.encode.Exprs.or;
import static beth.rewrite.encode.Exprs.row;
import static beth.rewrite.encode.Exprs.text;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An SQL value. Two values are equal under SQL's {@code =} if their keys are, and identical if
 * their forms are too: the form is what else a function can see, such as a scale, padding or case.
 *
 * @param key arbitrary where the value is NULL
 * @param form an integer; for a decimal its scale, and for a {@code char} its length
 * @param sentinel if present, the value is NULL exactly if the key is this
 * @param polynomial the key as a sum, if it is more than an atom
 */
public record Cell(
    SqlType type,
    Expr isNull,
    Expr key,
    Supplier<Expr> form,
    @Nullable Expr sentinel,
    @Nullable Polynomial polynomial) {

  static Cell of(SqlType type, Expr isNull, Expr key, Supplier<Expr> form) {
    return new Cell(type, isNull, key, formOf(type, form), null, null);
  }

  /** A value whose form is fixed by its type. */
  static Cell of(SqlType type, Expr isNull, Expr key) {
    return of(type, isNull, key, () -> ZERO);
  }

  /** A value whose key is the given sentinel where it is NULL. */
  static Cell stored(SqlType type, Expr key, Expr sentinel, Supplier<Expr> form) {
    return new Cell(type, equal(key, sentinel), key, formOf(type, form), sentinel, null);
  }

  static Cell absent(SqlType type) {
    return of(type, TRUE, Theory.sort(type) == Type.AtomType.STRING ? text("") : ZERO)
        .as(Polynomial.constant(BigDecimal.ZERO));
  }

  /** A row of a table, which is never NULL and has only its identity. */
  static Cell row(Expr row) {
    return of(SqlType.UNKNOWN, FALSE, row);
  }

  private static Supplier<Expr> formOf(SqlType type, Supplier<Expr> form) {
    if (!type.equalityIsIdentity()) {
      return new Lazy<>(form);
    }
    Expr fixed =
        number(
            type.kind() == SqlType.Kind.DECIMAL
                ? type.scale()
                : type.kind() == SqlType.Kind.CHAR ? type.size() : 0);
    return () -> fixed;
  }

  /** Whether values of a type's kind can be equal and yet differ. */
  static boolean hasForm(SqlType type) {
    return !type.equalityIsIdentity()
        || type.kind() == SqlType.Kind.DECIMAL
        || type.kind() == SqlType.Kind.CHAR;
  }

  Cell as(@Nullable Polynomial sum) {
    return new Cell(type, isNull, key, form, sentinel, sum);
  }

  /** The same key, taken for a value of another type. */
  Cell retyped(SqlType other) {
    return new Cell(other, isNull, key, formOf(other, form), sentinel, polynomial);
  }

  Cell withForm(Supplier<Expr> other) {
    return new Cell(type, isNull, key, formOf(type, other), sentinel, polynomial);
  }

  /** This value where it is known not to be NULL. */
  Cell present() {
    return new Cell(type, FALSE, key, form, null, polynomial);
  }

  /** This cell, and then its form if it has one: values are identical if these are the same. */
  public List<Cell> exactly() {
    return hasForm(type) ? List.of(this, of(SqlType.BIGINT, isNull, form.get())) : List.of(this);
  }

  /** {@code IS NOT DISTINCT FROM}. */
  public Expr same(Cell other) {
    if (sentinel != null && sentinel.equals(other.sentinel)) {
      return equal(key, other.key);
    } else if (isNull.equals(other.isNull)) {
      return or(isNull, equal(key, other.key));
    }
    return or(
        and(isNull, other.isNull), and(not(isNull), not(other.isNull), equal(key, other.key)));
  }

  /** That two rows agree in each position. */
  public static Expr same(List<Cell> first, List<Cell> second) {
    if (first.size() != second.size()) {
      return FALSE;
    }
    return Expr.And.of(
        IntStream.range(0, first.size()).mapToObj(i -> first.get(i).same(second.get(i))).toList());
  }
}
