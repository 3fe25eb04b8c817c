package beth.logic;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.syntax.Language;
import beth.syntax.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Declared variables, over which tests write formulas and sequents in the problem language. */
public final class Fixture {
  private final Specification specification;
  private final List<Symbol> symbols = new ArrayList<>();
  private final Map<String, Row> rows = new LinkedHashMap<>();

  public Fixture(String declarations) {
    this(Language.problem(new Source("declarations", declarations)).specification());
  }

  /** Functions are known if a statement calls them. */
  private Fixture(Specification declared) {
    this(declared.variables());
    symbols.addAll(declared.symbols());
  }

  public Fixture(Map<String, Type> variables) {
    specification = new Specification(variables, Map.of(), List.of());
    variables.forEach((name, type) -> rows.put(name, new Row(name, type)));
  }

  public Specification specification() {
    return specification;
  }

  public Map<String, Row> rows() {
    return rows;
  }

  public Expr expression(String text) {
    return Language.expression(
        new Source("expression", text), specification.variables(), symbols, null);
  }

  public Normalizer normalizer() {
    return new Normalizer(name -> rows.get(name).leaves(), Deadline.never());
  }

  public Formula formula(String text) {
    return normalizer().formula(expression(text));
  }

  public Term term(String name) {
    return rows.get(name).leaves().get(0);
  }

  /** A sequent from left hypotheses between semicolons, and then perhaps {@code |- small large}. */
  public Sequent sequent(String text) {
    String[] sides = text.split("\\|-", -1);
    List<Formula> left = new ArrayList<>();
    for (String hypothesis : sides[0].split(";", -1)) {
      left.add(formula(hypothesis));
    }
    if (sides.length == 1) {
      return new Sequent(left, List.of(), Optional.empty());
    }
    String[] sets = sides[1].strip().split(" ", -1);
    return new Sequent(
        left, List.of(), Optional.of(new Sequent.Inclusion(term(sets[0]), term(sets[1]))));
  }
}
