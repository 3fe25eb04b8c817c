package beth.export;

import beth.export.Notation.Numbers;
import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Lowering;
import beth.logic.Operation;
import beth.logic.Row;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Deadline;
import beth.nrc.Symbol;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.SetType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * Writes the question whether a task's inputs determine its target, in many-sorted first-order
 * logic, with the encoding that the package describes.
 */
public final class Export {
  private final Notation notation;
  private final Numbers numbers;
  private final boolean real;
  private final List<String> axioms = new ArrayList<>();
  private final Map<Symbol, String> functions = new HashMap<>();
  private final List<String> declarations = new ArrayList<>();
  private final Map<Type, String> sorts = new LinkedHashMap<>();
  private final Map<Term, String> names = new HashMap<>();
  private final Map<Type, List<String>> literals = new LinkedHashMap<>();

  private Export(Notation notation, Numbers numbers) {
    this.notation = notation;
    this.numbers = numbers;
    this.real = numbers == Numbers.REALS;
  }

  /** The text of the question. It is unsatisfiable, or a theorem, if the target is determined. */
  public static String of(Task task, Notation notation, Deadline deadline) {
    Formula.Junction question = question(task, deadline);
    return new Export(notation, numbers(question)).write(question.parts());
  }

  /** Whether the question needs a prover that knows numbers. */
  public static boolean needsArithmetic(Task task, Deadline deadline) {
    return numbers(question(task, deadline)) != Numbers.NONE;
  }

  /** The hypotheses of both copies and, last, the difference. */
  private static Formula.Junction question(Task task, Deadline deadline) {
    Lowering.Determinacy determinacy = Lowering.determinacy(task, deadline);
    List<Formula> parts = new ArrayList<>(determinacy.left().hypotheses());
    parts.addAll(determinacy.right().hypotheses());
    parts.add(determinacy.difference());
    return new Formula.Junction(true, parts);
  }

  private static Numbers numbers(Formula question) {
    if (Terms.any(question, term -> mentions(term, AtomType.NUMBER))) {
      return Numbers.REALS;
    } else if (Terms.any(
        question,
        term -> term instanceof Term.Compound c && c.operation() instanceof Operation.Product)) {
      return Numbers.INTEGERS_WITH_PRODUCTS;
    }
    boolean sums =
        Terms.any(
            question,
            term -> term instanceof Term.Compound c && c.operation() instanceof Operation.Sum);
    return sums || hasOrder(question) ? Numbers.INTEGERS : Numbers.NONE;
  }

  private static boolean mentions(Term term, Type atom) {
    return has(term.type(), atom)
        || (term instanceof Term.Compound c
            && c.operation() instanceof Operation.Call call
            && call.function().erased().parameters().contains(atom));
  }

  private static boolean has(Type leaf, Type atom) {
    return leaf instanceof SetType
        ? leaf.element().leaves().stream().anyMatch(inner -> has(inner.type(), atom))
        : leaf == atom;
  }

  private static boolean hasOrder(Formula formula) {
    if (formula instanceof Formula.Junction f) {
      return f.parts().stream().anyMatch(Export::hasOrder);
    }
    return formula instanceof Formula.Quantified f
        ? hasOrder(f.body())
        : formula instanceof Formula.Order;
  }

  private String write(List<Formula> parts) {
    List<String> hypotheses = new ArrayList<>();
    for (Formula hypothesis : parts.subList(0, parts.size() - 1)) {
      hypothesis.parts(true).forEach(part -> hypotheses.add(formula(part)));
    }
    String denial = formula(parts.get(parts.size() - 1));
    for (List<String> constants : literals.values()) {
      if (constants.size() > 1) {
        hypotheses.add(notation.distinct(constants));
      }
    }
    hypotheses.addAll(axioms);
    return notation.problem(declarations, hypotheses, denial, numbers);
  }

  private String formula(Formula formula) {
    if (formula instanceof Formula.Junction f) {
      return notation.junction(f.conjunctive(), f.parts().stream().map(this::formula).toList());
    } else if (formula instanceof Formula.Order f) {
      return notation.order(f.strict(), term(f.low()), term(f.high()));
    } else if (formula instanceof Formula.Quantified f) {
      return quantified(f);
    } else if (formula instanceof Formula.Equality f) {
      if (!f.positive() && f.left().isSet()) {
        return formula(Formulas.or(exceeds(f.left(), f.right()), exceeds(f.right(), f.left())));
      }
      return signed(f.positive(), notation.equality(term(f.left()), term(f.right())));
    }
    Formula.Membership f = (Formula.Membership) formula;
    String literal = signed(f.positive(), membership(f.element(), f.set()));
    return f.positive() || !Terms.any(f.element(), Term::isSet)
        ? literal
        : notation.junction(true, List.of(literal, formula(differsFromEach(f.element(), f.set()))));
  }

  private static Formula exceeds(Term large, Term small) {
    Row row = Row.memberOf("x", large);
    Formula absent = new Formula.Membership(false, row.leaves(), small);
    return new Formula.Quantified(true, row, large, absent);
  }

  private static Formula differsFromEach(List<Term> element, Term set) {
    Row row = Row.memberOf("y", set);
    List<Formula> differences = new ArrayList<>();
    for (int i = 0; i < element.size(); i++) {
      differences.add(Formulas.equality(false, element.get(i), row.leaves().get(i)));
    }
    return new Formula.Quantified(false, row, set, Formulas.junction(false, differences));
  }

  /** Names the leaves of a row, and gives each name its sort. */
  private Map<String, String> bind(Row row) {
    Map<String, String> variables = new LinkedHashMap<>();
    for (Term leaf : row.leaves()) {
      variables.put(names.computeIfAbsent(leaf, t -> "X" + names.size()), sort(leaf.type()));
    }
    return variables;
  }

  private String quantified(Formula.Quantified f) {
    Map<String, String> variables = bind(f.row());
    List<String> parts = new ArrayList<>();
    parts.add(signed(f.existential(), membership(f.row().leaves(), f.set())));
    f.body().parts(f.existential()).forEach(part -> parts.add(formula(part)));
    String body = notation.junction(f.existential(), parts);
    return variables.isEmpty() ? body : notation.quantified(f.existential(), variables, body);
  }

  private String signed(boolean positive, String formula) {
    return positive ? formula : notation.not(formula);
  }

  private String membership(List<Term> element, Term set) {
    List<String> arguments = new ArrayList<>();
    element.forEach(leaf -> arguments.add(term(leaf)));
    arguments.add(term(set));
    return notation.apply("in_" + sort(set.type()), arguments);
  }

  /** The name of a term. One that no quantifier has bound is declared at its first use. */
  private String term(Term term) {
    BigDecimal number = term.decimal();
    if (numbers != Numbers.NONE && number != null) {
      return notation.number(number, real);
    } else if (term instanceof Term.Compound compound) {
      return computed(compound.operation(), compound.arguments().stream().map(this::term).toList());
    } else if (!names.containsKey(term)) {
      // The number keeps names apart, and the rest is a hint that both languages can spell.
      String name = "c" + names.size() + "_" + hint(term.toString());
      names.put(term, name);
      declarations.add(notation.declareConstant(name, sort(term.type())));
      if (term instanceof Term.Constant) {
        literals.computeIfAbsent(term.type(), type -> new ArrayList<>()).add(name);
      } else if (real && has(term.type(), AtomType.INT)) {
        axioms.add(whole(term));
      }
    }
    return Objects.requireNonNull(names.get(term));
  }

  private static String hint(String name) {
    String hint = name.replace("'", "_r").replaceAll("[^A-Za-z0-9]+", "_");
    return hint.substring(0, Math.min(hint.length(), 40));
  }

  /** That every {@code Int} in a value, of which it has some, is whole. */
  private String whole(Term term) {
    if (!term.isSet()) {
      return notation.isInteger(term(term));
    }
    Row row = Row.memberOf("x", term);
    Map<String, String> variables = bind(row);
    List<String> parts =
        row.leaves().stream()
            .filter(leaf -> has(leaf.type(), AtomType.INT))
            .map(this::whole)
            .toList();
    String absent = notation.not(membership(row.leaves(), term));
    return notation.quantified(
        false,
        variables,
        notation.junction(false, List.of(absent, notation.junction(true, parts))));
  }

  private String computed(Operation operation, List<String> arguments) {
    if (operation instanceof Operation.Call call) {
      return call(function(call.function()), arguments);
    } else if (operation instanceof Operation.Sum sum) {
      List<String> parts = new ArrayList<>();
      for (BigDecimal factor : sum.coefficients()) {
        String argument = arguments.get(parts.size());
        parts.add(
            factor.compareTo(BigDecimal.ONE) == 0
                ? argument
                : notation.times(notation.number(factor, real), argument));
      }
      if (sum.constant().signum() != 0) {
        parts.add(notation.number(sum.constant(), real));
      }
      return parts.stream().reduce(notation::plus).orElseThrow();
    }
    return notation.times(arguments.get(0), arguments.get(1));
  }

  private String call(String function, List<String> arguments) {
    return arguments.isEmpty() ? function : notation.apply(function, arguments);
  }

  /** The name of a function, which is declared at its first use. */
  private String function(Symbol symbol) {
    if (!functions.containsKey(symbol)) {
      String name = "f" + functions.size() + "_" + hint(symbol.name());
      functions.put(symbol, name);
      Map<String, String> variables = new LinkedHashMap<>();
      symbol.parameters().forEach(type -> variables.put("A" + variables.size(), sort(type)));
      String result = sort(symbol.result());
      declarations.add(
          variables.isEmpty()
              ? notation.declareConstant(name, result)
              : notation.declareFunction(name, List.copyOf(variables.values()), result));
      if (real && symbol.result() == AtomType.INT) {
        String whole = notation.isInteger(call(name, List.copyOf(variables.keySet())));
        axioms.add(variables.isEmpty() ? whole : notation.quantified(false, variables, whole));
      }
    }
    return Objects.requireNonNull(functions.get(symbol));
  }

  /**
   * The sort of a type. Without order and sums the integers are atoms, which finite models can
   * hold.
   */
  private String sort(Type given) {
    Type type = real ? widened(given) : given;
    if (numbers != Numbers.NONE && type.isNumeric()) {
      return notation.numberSort(real);
    } else if (!sorts.containsKey(type)) {
      String name =
          type instanceof AtomType atom
              ? atom.name().toLowerCase(Locale.ROOT) + "s"
              : "set" + sorts.size();
      sorts.put(type, name);
      declarations.add(notation.declareSort(name));
      if (type instanceof SetType) {
        List<String> arguments = new ArrayList<>();
        type.element().leaves().forEach(leaf -> arguments.add(sort(leaf.type())));
        arguments.add(name);
        declarations.add(notation.declarePredicate("in_" + name, arguments));
      }
    }
    return Objects.requireNonNull(sorts.get(type));
  }

  private static Type widened(Type type) {
    if (type instanceof Type.RecordType record) {
      Map<String, Type> fields = new LinkedHashMap<>(record.fields());
      fields.replaceAll((label, field) -> widened(field));
      return new Type.RecordType(fields);
    }
    return type instanceof SetType
        ? new SetType(widened(type.element()))
        : type.isNumeric() ? AtomType.NUMBER : type;
  }
}
