package beth.compile;

import beth.interpret.Clause;
import beth.interpret.Family;
import beth.interpret.Interpretation;
import beth.interpret.Part;
import beth.logic.Query;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Traces the places of a result to those of the inputs that they copy. A place is named by the
 * labels on the way to it, so an optional, a collection and its members share a name.
 */
public final class Origins {
  private final Map<String, String> facts;
  private final Map<Row, String> rows = new HashMap<>();
  private final Map<String, String> found = new HashMap<>();

  private Origins(Map<String, String> facts) {
    this.facts = facts;
  }

  /** The name of a field inside a place. The result's name is empty, and an input is a field. */
  public static String field(String place, String label) {
    return label.equals(Type.Keyed.VALUE) ? place : place + label + "\0";
  }

  /** What is known of some places of the inputs, for the places of the result that copy them. */
  public static Map<String, String> carry(
      Map<String, String> facts, Expr program, Map<String, Type> inputs) {
    Origins origins = new Origins(facts);
    if (!facts.isEmpty()) {
      Interpretation interpretation = Compiler.interpret(program, inputs);
      interpretation.inputs().forEach((name, row) -> origins.rows.put(row, input(name)));
      origins.trace("", interpretation.type(), interpretation.output());
    }
    return origins.found;
  }

  /** The name of an input. */
  public static String input(String name) {
    return name + "\0";
  }

  private void trace(String place, Type type, List<Part> parts) {
    for (int i = 0; i < parts.size(); i++) {
      trace(leaf(place, type, i), parts.get(i));
    }
  }

  private void trace(String place, Part part) {
    if (part instanceof Part.Copy p && p.term() instanceof Term.Variable variable) {
      String source = of(variable);
      facts.forEach(
          (inner, fact) -> {
            if (inner.startsWith(source)) {
              found.putIfAbsent(place + inner.substring(source.length()), fact);
            }
          });
    } else if (part instanceof Part.Copy p
        && p.term() instanceof Term.Compound c
        && Builtins.copies(c.operation())) {
      c.arguments().forEach(argument -> trace(place, new Part.Copy(argument)));
    } else if (part instanceof Part.Computed p && Builtins.copies(p.operation())) {
      p.arguments().forEach(argument -> trace(place, argument));
    } else if (part instanceof Part.Case p) {
      trace(place, p.yes());
      trace(place, p.no());
    } else if (part instanceof Part.Only p) {
      p.family().clauses().forEach(clause -> trace(place, head(clause).get(p.leaf())));
    } else if (part instanceof Family family) {
      family.clauses().forEach(clause -> trace(place, family.type().element(), head(clause)));
    }
  }

  /** The head of a clause, whose rows now have names. */
  private List<Part> head(Clause clause) {
    for (Query.Generator generator : clause.generators()) {
      rows.put(generator.row(), generator.set() instanceof Term.Variable set ? of(set) : "\0");
    }
    return clause.head();
  }

  private String of(Term.Variable variable) {
    return leaf(rows.getOrDefault(variable.row(), "\0"), variable.row().type(), variable.index());
  }

  private static String leaf(String place, Type type, int index) {
    return type.leaves().get(index).path().stream().reduce(place, Origins::field);
  }
}
