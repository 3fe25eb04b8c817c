package beth.lab;

import beth.lab.RandomExpressions.Scope;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * One random schema change that loses nothing, given the assumptions that it adds to the draft. A
 * change turns a set into one or two others, and may apply to a set inside each row of a table.
 */
final class Migration {
  private final Dice dice;
  private final RandomExpressions expressions;
  private final Draft draft;

  private final Expr set;
  private final Expr.Name row;
  private final List<String> labels;

  /** The quantifiers that bind the rows around an inner set; empty for a table. */
  private final String context;

  Migration(Dice dice, RandomExpressions expressions, Draft draft, Expr set, String context) {
    this.dice = dice;
    this.expressions = expressions;
    this.draft = draft;
    this.set = set;
    this.context = context;
    this.row = expressions.fresh(set.type().element());
    this.labels =
        row.type() instanceof RecordType record
            ? dice.shuffled(List.copyOf(record.fields().keySet()))
            : List.of();
  }

  /** The text of the sets that replace the old one. */
  List<String> apply() {
    List<Supplier<List<String>>> changes = new ArrayList<>(List.of(this::partition));
    if (!Scope.of(row).where(Type.AtomType.INT::equals).isEmpty()) {
      changes.add(this::splitRanges);
    }
    if (labels.size() > 1) {
      for (String label :
          expressions.terms().isPresent() ? labelsOf(Type::isNumeric) : List.<String>of()) {
        changes.add(() -> shift(label, expressions.terms().orElseThrow()));
        changes.add(() -> shift(label, expressions.terms().orElseThrow()));
      }
      changes.add(this::group);
      changes.add(this::splitColumns);
      for (String label : labelsOf(Type::isBool)) {
        changes.add(() -> splitByFlag(label));
        changes.add(() -> spellFlag(label));
      }
      for (String label : labelsOf(Type.OptionalType.class::isInstance)) {
        changes.add(() -> shred(label, field(label)));
        changes.add(() -> splitByNull(label));
      }
      for (String label :
          labelsOf(type -> type instanceof Type.OptionalType && type.element().isNumeric())) {
        changes.add(
            () ->
                List.of(
                    each(
                        record(
                            row.name(),
                            without(label),
                            field(label) + " = null",
                            field(label) + " ?? 0"))));
      }
      for (String label : labelsOf(Type.Keyed.class::isInstance)) {
        changes.add(() -> shred(label, "entries(" + field(label) + ")"));
        changes.add(() -> shred(label, "entries(" + field(label) + ")"));
        changes.add(
            () ->
                List.of(each(record(row.name(), without(label), "entries(" + field(label) + ")"))));
      }
      for (String label : labelsOf(Type.ListType.class::isInstance)) {
        changes.add(
            () ->
                List.of(
                    each(
                        record(
                            row.name(),
                            without(label),
                            "[ (item: i) | i <- " + field(label) + " ]"))));
      }
      for (String label : labelsOf(Type::isCollection)) {
        changes.add(() -> shred(label, field(label)));
        changes.add(() -> unnest(label));
        changes.add(() -> pad(label));
        changes.add(() -> changeInside(label));
        changes.add(() -> changeInside(label));
      }
    }
    return dice.pick(changes).get();
  }

  private List<String> partition() {
    String test = Printer.line(expressions.condition(Scope.of(row), dice.between(0, 1)));
    return List.of(each(row.name(), "(" + test + ")"), each(row.name(), "not (" + test + ")"));
  }

  private List<String> splitRanges() {
    String column = Printer.line(dice.pick(Scope.of(row).where(Type.AtomType.INT::equals)));
    int cut = dice.between(0, 3);
    return List.of(
        each(row.name(), column + " <= " + cut),
        each(row.name(), column + " >= " + (cut + dice.between(0, 1))));
  }

  /** Stores a number as a multiple of itself, plus something computed from the other fields. */
  private List<String> shift(String label, RandomTerms terms) {
    Scope others =
        new Scope(without(label).stream().<Expr>map(other -> new Expr.Field(row, other)).toList());
    Expr number = new Expr.Field(row, label);
    Expr scaled =
        number.type() == Type.AtomType.NUMBER && dice.percent(50)
            ? new Expr.Arithmetic(Expr.Operator.TIMES, terms.literal(number.type()), number)
            : number;
    Expr offset = terms.around(terms.number(others), others);
    boolean fits = offset.type().isNumeric() && number.type().accepts(offset.type());
    Expr stored =
        new Expr.Arithmetic(
            Expr.Operator.MINUS, scaled, fits ? offset : terms.literal(number.type()));
    return List.of(each(record(row.name(), without(label), Printer.line(stored))));
  }

  private List<String> group() {
    int cut = dice.between(1, labels.size() - 1);
    List<String> key = labels.subList(0, cut);
    String other = expressions.fresh(row.type()).name();
    String members =
        "{ %s | %s <- %s, %s }"
            .formatted(
                record(other, labels.subList(cut, labels.size())),
                other,
                Printer.line(set),
                agree(other, key));
    return List.of(each(record(row.name(), key, members)));
  }

  private List<String> splitColumns() {
    key(labels.subList(0, 1));
    return List.of(
        each(record(row.name(), labels.subList(0, 2))),
        each(record(row.name(), without(labels.get(1)))));
  }

  private List<String> splitByFlag(String flag) {
    String rest = record(row.name(), without(flag));
    return List.of(each(rest, field(flag)), each(rest, "not " + field(flag)));
  }

  private List<String> splitByNull(String optional) {
    return List.of(
        each(record(row.name(), without(optional)), field(optional) + " = null"),
        unnested(without(optional), field(optional)));
  }

  private List<String> spellFlag(String flag) {
    String word = "if " + field(flag) + " then \"yes\" else \"no\"";
    return List.of(each(record(row.name(), without(flag), word)));
  }

  private List<String> shred(String inner, String members) {
    List<String> key = without(inner).subList(0, 1);
    key(key);
    return List.of(each(record(row.name(), without(inner))), unnested(key, members));
  }

  private List<String> unnest(String inner) {
    key(without(inner));
    draft.assume(everyRow() + field(inner) + " != {}");
    return List.of(unnested(without(inner), field(inner)));
  }

  /** An outer unnest: each member becomes a singleton, and the empty set marks an empty group. */
  private List<String> pad(String inner) {
    key(without(inner));
    String member = expressions.fresh(row.type()).name();
    String options =
        "if %1$s != {} then { {%2$s} | %2$s <- %1$s } else {%1$s}".formatted(field(inner), member);
    return List.of(unnested(without(inner), options));
  }

  private List<String> changeInside(String inner) {
    Migration inside =
        new Migration(dice, expressions, draft, new Expr.Field(row, inner), everyRow());
    return List.of(each(record(row.name(), without(inner), inside.apply().toArray(String[]::new))));
  }

  private String unnested(List<String> kept, String source) {
    String member = expressions.fresh(SetType.BOOL).name();
    return each(record(row.name(), kept, member), member + " <- " + source);
  }

  private void key(List<String> key) {
    if (set instanceof Expr.Name table) {
      draft.key(table.name(), key);
    } else {
      String other = expressions.fresh(row.type()).name();
      draft.assume(
          "%sforall %s in %s: %s implies %s = %s"
              .formatted(
                  everyRow(), other, Printer.line(set), agree(other, key), other, row.name()));
    }
  }

  private String everyRow() {
    return context + "forall " + row.name() + " in " + Printer.line(set) + ": ";
  }

  private String agree(String other, List<String> key) {
    return key.stream()
        .map(label -> other + "." + label + " = " + field(label))
        .collect(Collectors.joining(" and "));
  }

  private String each(String head, String... qualifiers) {
    List<String> all = new ArrayList<>(List.of(row.name() + " <- " + Printer.line(set)));
    all.addAll(List.of(qualifiers));
    return "{ " + head + " | " + String.join(", ", all) + " }";
  }

  /** A record of some fields of a row and some further values, or the value if there is one. */
  private static String record(String of, List<String> kept, String... more) {
    List<String> values = new ArrayList<>();
    kept.forEach(label -> values.add(of + "." + label));
    values.addAll(List.of(more));
    List<String> fields = new ArrayList<>();
    values.forEach(value -> fields.add(RandomTypes.label(fields.size(), false) + ": " + value));
    return values.size() == 1 ? values.get(0) : "(" + String.join(", ", fields) + ")";
  }

  private String field(String label) {
    return row.name() + "." + label;
  }

  private List<String> without(String label) {
    return labels.stream().filter(other -> !other.equals(label)).toList();
  }

  private List<String> labelsOf(Predicate<Type> test) {
    return labels.stream().filter(label -> test.test(new Expr.Field(row, label).type())).toList();
  }
}
