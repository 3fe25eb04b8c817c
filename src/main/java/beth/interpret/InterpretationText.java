package beth.interpret;

import beth.logic.Compounds;
import beth.logic.Query.Generator;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Shows an interpretation: its output, then the clauses of each family, outermost first. */
public final class InterpretationText {
  private final Nesting nesting;
  private final List<Family> families = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();

  private InterpretationText(Interpretation interpretation) {
    nesting = new Nesting(interpretation.inputs());
  }

  /** The text, in which the output has the given name. It ends with a line break. */
  public static String of(String name, Interpretation interpretation) {
    InterpretationText printer = new InterpretationText(interpretation);
    String output = printer.value(interpretation.type(), interpretation.output());
    printer.text.append(name).append(" = ").append(output).append('\n');
    for (int i = 0; i < printer.families.size(); i++) {
      printer.define(printer.families.get(i));
    }
    return printer.text.toString();
  }

  private void define(Family family) {
    text.append('\n').append(part(family)).append(" : ").append(Printer.type(family.type()));
    text.append(family.clauses().isEmpty() ? "\n  is empty\n" : "\n");
    for (Clause clause : family.clauses()) {
      List<String> ranges = new ArrayList<>();
      for (Generator generator : clause.generators()) {
        String set = Printer.line(nesting.term(generator.set()));
        ranges.add(Printer.name(nesting.name(generator.row())) + " in " + set);
      }
      text.append("  has ").append(value(family.type().element(), clause.head())).append('\n');
      if (!ranges.isEmpty()) {
        text.append("    for ").append(String.join(", ", ranges)).append('\n');
      }
      if (!clause.condition().isTrue()) {
        String condition =
            Printer.pretty(nesting.formula(clause.condition()), Printer.COLUMNS - 10);
        text.append("    where ").append(condition.replace("\n", "\n          ")).append('\n');
      }
    }
  }

  private String value(Type type, List<Part> leaves) {
    if (leaves.stream().allMatch(leaf -> leaf instanceof Part.Copy)) {
      return Printer.line(nesting.value(type, leaves));
    }
    if (!(type instanceof RecordType record)) {
      return part(leaves.get(0));
    }
    List<String> fields = new ArrayList<>();
    for (String label : record.isTuple() ? record.labels() : record.fields().keySet()) {
      int first = record.firstLeaf(label);
      Type field = record.field(label);
      String shown = value(field, leaves.subList(first, first + field.leaves().size()));
      fields.add(record.isTuple() ? shown : Printer.label(label) + ": " + shown);
    }
    return "(" + String.join(", ", fields) + ")";
  }

  private String part(Part part) {
    if (part instanceof Family family) {
      if (!families.contains(family)) {
        families.add(family);
      }
      String key =
          family.key().stream()
              .map(term -> Printer.line(nesting.term(term)))
              .collect(Collectors.joining(", "));
      return "S" + (families.indexOf(family) + 1) + "[" + key + "]";
    } else if (part instanceof Part.Case p) {
      String condition = Printer.line(nesting.formula(p.condition()));
      return "if " + condition + " then " + part(p.yes()) + " else " + part(p.no());
    } else if (part instanceof Part.Only p) {
      List<String> path = p.family().type().element().leaves().get(p.leaf()).path();
      return path.stream()
          .map(label -> "." + Printer.label(label))
          .collect(Collectors.joining("", "get(" + part(p.family()) + ")", ""));
    } else if (part instanceof Part.Computed p) {
      return computed(p);
    }
    return Printer.line(nesting.part(part));
  }

  private String computed(Part.Computed computed) {
    List<Expr> holes = new ArrayList<>();
    computed.types().forEach(type -> holes.add(new Expr.Name("\0" + holes.size(), type)));
    String shown = Printer.line(Compounds.written(computed.operation(), holes));
    for (int i = 0; i < holes.size(); i++) {
      Part argument = computed.arguments().get(i);
      boolean bare =
          argument instanceof Part.Only
              || (argument instanceof Part.Copy p && !(p.term() instanceof Term.Compound));
      shown =
          shown.replace(
              Printer.line(holes.get(i)), bare ? part(argument) : "(" + part(argument) + ")");
    }
    return shown;
  }
}
