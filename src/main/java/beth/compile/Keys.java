package beth.compile;

import beth.interpret.Clause;
import beth.logic.Formula;
import beth.logic.Query.Generator;
import beth.logic.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** Finds what the tables must satisfy for one variable to tell all matches of a clause apart. */
final class Keys {
  private Keys() {}

  /**
   * SQL conditions that together imply it. Each says that a column has no value twice: the variable
   * then fixes a row, whose equations fix a row of the next table.
   */
  static Optional<List<String>> tests(Statement statement, Clause clause, Term variable) {
    List<Formula> conjuncts = clause.condition().parts(true);
    List<Generator> open = new ArrayList<>(clause.generators());
    // To join tables, a plan may range over the rows of a quantifier, which would repeat matches.
    if (open.size() > 1
        && !conjuncts.stream()
            .allMatch(c -> c instanceof Formula.Equality || c instanceof Formula.Order)) {
      return Optional.empty();
    }
    List<String> tests = new ArrayList<>();
    Deque<Term> fixed = new ArrayDeque<>(List.of(variable));
    while (!fixed.isEmpty()) {
      Term key = fixed.remove();
      Optional<Generator> owner =
          open.stream().filter(g -> g.row().owns(key) && statement.isTable(g.set())).findFirst();
      if (owner.isPresent() && Encoding.isScalar(key.type())) {
        open.remove(owner.get());
        Frame rows = Frame.scan(statement, owner.get());
        Select test = rows.select();
        test.appendAs("count(DISTINCT hash(" + rows.value(key) + ")) = count(*)", "is_key");
        tests.add("(" + test.text() + ")");
        for (Formula conjunct : conjuncts) {
          if (conjunct instanceof Formula.Equality e && e.positive()) {
            if (owner.get().row().owns(e.left())) {
              fixed.add(e.right());
            } else if (owner.get().row().owns(e.right())) {
              fixed.add(e.left());
            }
          }
        }
      }
    }
    return open.isEmpty() && !tests.isEmpty() ? Optional.of(tests) : Optional.empty();
  }
}
