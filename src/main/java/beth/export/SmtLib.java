package beth.export;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/** SMT-LIB 2.6, in the least standard logic that has the numbers of the problem. */
public final class SmtLib implements Notation {
  @Override
  public String extension() {
    return "smt2";
  }

  @Override
  public String problem(
      List<String> declarations, List<String> hypotheses, String denial, Numbers numbers) {
    String logic =
        switch (numbers) {
          case NONE -> "UF";
          case INTEGERS -> "UFLIA";
          case INTEGERS_WITH_PRODUCTS -> "UFNIA";
          case REALS -> "AUFNIRA";
        };
    StringBuilder text = new StringBuilder("; unsat: the inputs determine the target\n");
    text.append("(set-logic ").append(logic).append(")\n");
    declarations.forEach(declaration -> text.append(declaration).append('\n'));
    hypotheses.forEach(hypothesis -> text.append("(assert ").append(hypothesis).append(")\n"));
    return text.append("(assert ").append(denial).append(")\n(check-sat)\n").toString();
  }

  @Override
  public String declareSort(String name) {
    return "(declare-sort " + name + " 0)";
  }

  @Override
  public String declareConstant(String name, String sort) {
    return "(declare-const " + name + " " + sort + ")";
  }

  @Override
  public String declarePredicate(String name, List<String> argumentSorts) {
    return declareFunction(name, argumentSorts, "Bool");
  }

  @Override
  public String declareFunction(String name, List<String> argumentSorts, String sort) {
    return "(declare-fun " + name + " (" + String.join(" ", argumentSorts) + ") " + sort + ")";
  }

  @Override
  public String numberSort(boolean real) {
    return real ? "Real" : "Int";
  }

  @Override
  public String number(BigDecimal number, boolean real) {
    String size = number.abs().setScale(Math.max(number.scale(), real ? 1 : 0)).toPlainString();
    return number.signum() < 0 ? "(- " + size + ")" : size;
  }

  @Override
  public String plus(String left, String right) {
    return apply("+", List.of(left, right));
  }

  @Override
  public String times(String left, String right) {
    return apply("*", List.of(left, right));
  }

  @Override
  public String isInteger(String term) {
    return apply("is_int", List.of(term));
  }

  @Override
  public String order(boolean strict, String low, String high) {
    return apply(strict ? "<" : "<=", List.of(low, high));
  }

  @Override
  public String equality(String left, String right) {
    return apply("=", List.of(left, right));
  }

  @Override
  public String distinct(List<String> terms) {
    return apply("distinct", terms);
  }

  @Override
  public String apply(String predicate, List<String> arguments) {
    return "(" + predicate + " " + String.join(" ", arguments) + ")";
  }

  @Override
  public String not(String formula) {
    return apply("not", List.of(formula));
  }

  @Override
  public String junction(boolean conjunctive, List<String> parts) {
    if (parts.isEmpty()) {
      return Boolean.toString(conjunctive);
    }
    return parts.size() == 1 ? parts.get(0) : apply(conjunctive ? "and" : "or", parts);
  }

  @Override
  public String quantified(boolean existential, Map<String, String> variables, String body) {
    List<String> binders =
        variables.entrySet().stream().map(v -> apply(v.getKey(), List.of(v.getValue()))).toList();
    return apply(
        existential ? "exists" : "forall", List.of("(" + String.join(" ", binders) + ")", body));
  }
}
