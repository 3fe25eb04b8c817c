package beth.simplify;

import beth.logic.Erasure;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Widening;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Writes fields that may be missing as well as null. Text reads both branches of an {@code if} as
 * null, so the choice must be between records.
 */
final class OmittedFields {
  private static final String LABEL = "f";

  /** Other fields that are larger together are not written once for each case. */
  private static final int LARGEST_REPEATED = 12;

  private OmittedFields() {}

  /** The field that is missing if a set is empty, and otherwise has its member. */
  static Expr of(Expr set) {
    Type type = new Type.OptionalType(set.type().element());
    Expr missing = new Expr.RecordOf(Map.of(LABEL, new Expr.Null(type)), Set.of(LABEL));
    Expr.Name found = new Expr.Name("found", set.type());
    Expr listed = Casts.cases(set, new Expr.Null(type));
    if (listed instanceof Expr.Null) {
      return listed;
    }
    Expr record =
        listed != null
            ? inRecords(listed, missing)
            : new Expr.Let(found.name(), set, inRecords(Erasure.optional(found), missing));
    return new Expr.Field(record, LABEL);
  }

  private static Expr inRecords(Expr choice, Expr missing) {
    if (choice instanceof Expr.If e) {
      return new Expr.If(e.condition(), inRecords(e.yes(), missing), inRecords(e.no(), missing));
    }
    return choice instanceof Expr.Widen e
        ? Widening.to(missing.type(), new Expr.RecordOf(Map.of(LABEL, e.operand())))
        : missing;
  }

  /**
   * A record as a choice between itself with and without such a field, if it has just one.
   * Otherwise each keeps a record of its own, under its own label.
   */
  static Expr lifted(Expr.RecordOf record) {
    Map<String, Expr> fields = new LinkedHashMap<>(record.fields());
    List<String> chosen = fields.keySet().stream().filter(f -> isChoice(record, f)).toList();
    for (String label : chosen) {
      Expr.Field field = (Expr.Field) Objects.requireNonNull(fields.get(label));
      Expr choice = field.record();
      boolean captures =
          choice instanceof Expr.Let e && Subexpressions.freeNames(record).contains(e.name());
      int others = Subexpressions.size(record) - Subexpressions.size(field);
      if (chosen.size() == 1 && !captures && others <= LARGEST_REPEATED) {
        return around(choice, record, label);
      }
      Expr.RecordOf own = new Expr.RecordOf(Map.of(label, field), Set.of(label));
      fields.put(label, new Expr.Field(around(choice, own, label), label));
    }
    return new Expr.RecordOf(fields, record.type().omissible());
  }

  private static boolean isChoice(Expr.RecordOf record, String label) {
    return record.type().mayLack(label)
        && record.fields().get(label) instanceof Expr.Field field
        && field.label().equals(LABEL)
        && isWrittenOut(field.record());
  }

  private static boolean isWrittenOut(Expr choice) {
    if (choice instanceof Expr.Let e) {
      return !(e.body() instanceof Expr.Let) && isWrittenOut(e.body());
    } else if (choice instanceof Expr.If e) {
      return isWrittenOut(e.yes()) && isWrittenOut(e.no());
    }
    return (choice instanceof Expr.Widen e ? e.operand() : choice) instanceof Expr.RecordOf;
  }

  /** The choice with a whole record in each case, which has that case's field under a label. */
  private static Expr around(Expr choice, Expr.RecordOf record, String label) {
    if (choice instanceof Expr.Let e) {
      return new Expr.Let(e.name(), e.value(), around(e.body(), record, label));
    } else if (choice instanceof Expr.If e) {
      return new Expr.If(
          e.condition(), around(e.yes(), record, label), around(e.no(), record, label));
    }
    Expr.RecordOf one = (Expr.RecordOf) (choice instanceof Expr.Widen e ? e.operand() : choice);
    Map<String, Expr> fields = new LinkedHashMap<>(record.fields());
    fields.put(label, Objects.requireNonNull(one.fields().get(LABEL)));
    Set<String> omissible = new HashSet<>(record.type().omissible());
    if (!one.type().mayLack(LABEL)) {
      omissible.remove(label);
    }
    return Widening.to(record.type(), new Expr.RecordOf(fields, omissible));
  }
}
