package beth.simplify;

import beth.logic.Compounds;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Records;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** The rows in scope, by the names that a program gives them. */
final class Names {
  /** Letters to fall back on. Those that look like digits are left out. */
  private static final String LETTERS = "abcdefghijkmnpqrstuvwxyz";

  private final Map<Row, List<Expr>> leaves = new HashMap<>();
  private final Map<Row, Integer> depths = new HashMap<>();
  private final List<String> inScope = new ArrayList<>();
  private final Predicate<String> reserved;
  private final List<Row> inputs;

  /** No bound variable gets one of the {@code reserved} names. */
  Names(Map<String, Row> inputs, Predicate<String> reserved) {
    this.reserved = reserved;
    this.inputs = List.copyOf(inputs.values());
    inputs.forEach((name, row) -> leaves.put(row, Records.leaves(new Expr.Name(name, row.type()))));
  }

  /** Brings a row into scope, under the initial of its collection or the next free letter. */
  String bind(Row row, Term set) {
    String name = choose(of(set));
    inScope.add(name);
    depths.put(row, inScope.size());
    leaves.put(row, Records.leaves(new Expr.Name(name, row.type())));
    return name;
  }

  /** Whether the problem has a use for a name. */
  boolean isReserved(String name) {
    return reserved.test(name);
  }

  /** A row whose one leaf is written as the given set. */
  Row abbreviate(Expr set) {
    Row row = new Row("set", set.type());
    leaves.put(row, List.of(set));
    return row;
  }

  private String choose(Expr set) {
    if (set instanceof Expr.SetOperation union) {
      return choose(union.left());
    }
    String word =
        set instanceof Expr.Field field
            ? field.label()
            : set instanceof Expr.Name name ? name.name() : "";
    int initial = word.isEmpty() ? 0 : Character.toLowerCase(word.charAt(0));
    boolean own = initial >= 'a' && initial <= 'z' && !inScope.contains(word);
    char first = own ? (char) initial : 'x';
    int start =
        Math.max(
            0, LETTERS.indexOf(first) >= 0 ? LETTERS.indexOf(first) : LETTERS.indexOf(first - 1));
    for (int n = 0; ; n++) {
      String letter =
          String.valueOf(n == 0 ? first : LETTERS.charAt((start + n) % LETTERS.length()));
      String name = n < LETTERS.length() ? letter : letter + (1 + n / LETTERS.length());
      if (!inScope.contains(name) && !reserved.test(name)) {
        return name;
      }
    }
  }

  int mark() {
    return inScope.size();
  }

  /** Frees the names bound since a mark. */
  void release(int mark) {
    inScope.subList(mark, inScope.size()).clear();
  }

  /** The position of the input that a term is part of, or -1. */
  int place(Term term) {
    return term instanceof Term.Variable variable ? inputs.indexOf(variable.row()) : -1;
  }

  /** How late a term was bound: literals are first, then inputs. */
  int depth(Term term) {
    if (term instanceof Term.Compound compound) {
      return compound.arguments().stream().mapToInt(this::depth).max().orElse(0);
    }
    return term instanceof Term.Variable variable ? depths.getOrDefault(variable.row(), 0) : -1;
  }

  Expr of(Term term) {
    if (term instanceof Term.Variable variable) {
      return Objects.requireNonNull(leaves.get(variable.row())).get(variable.index());
    } else if (term instanceof Term.Compound c) {
      return Compounds.written(c.operation(), c.arguments().stream().map(this::of).toList());
    }
    return term instanceof Term.Constant constant
        ? new Expr.Literal(constant.value())
        : new Expr.Get(Expr.SetOf.empty(new Type.SetType(term.type())));
  }

  /** The value of a type that has the given leaves. */
  Expr of(Type type, List<Term> terms) {
    List<Expr> parts = new ArrayList<>();
    for (Term term : terms) {
      parts.add(of(term));
    }
    return Records.assemble(type, parts);
  }
}
