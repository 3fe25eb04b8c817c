package beth.export;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** TPTP's typed first-order form, TF0, with {@code $int} or {@code $real} where they are needed. */
public final class Tptp implements Notation {
  @Override
  public String extension() {
    return "p";
  }

  @Override
  public String problem(
      List<String> declarations, List<String> hypotheses, String denial, Numbers numbers) {
    StringBuilder text = new StringBuilder("% Theorem: the inputs determine the target\n");
    declarations.forEach(declaration -> text.append(declaration).append('\n'));
    for (int i = 0; i < hypotheses.size(); i++) {
      text.append(statement("hypothesis_" + (i + 1), "axiom", hypotheses.get(i))).append('\n');
    }
    return text.append(statement("determined", "conjecture", not(denial))).append('\n').toString();
  }

  private static String statement(String name, String role, String content) {
    return "tff(" + name + ", " + role + ", " + content + ").";
  }

  @Override
  public String declareSort(String name) {
    return declareConstant(name, "$tType");
  }

  @Override
  public String declareConstant(String name, String sort) {
    return statement(name + "_type", "type", name + ": " + sort);
  }

  @Override
  public String declarePredicate(String name, List<String> argumentSorts) {
    return declareFunction(name, argumentSorts, "$o");
  }

  @Override
  public String declareFunction(String name, List<String> argumentSorts, String sort) {
    String domain = String.join(" * ", argumentSorts);
    return declareConstant(
        name, (argumentSorts.size() > 1 ? "(" + domain + ")" : domain) + " > " + sort);
  }

  @Override
  public String numberSort(boolean real) {
    return real ? "$real" : "$int";
  }

  @Override
  public String number(BigDecimal number, boolean real) {
    return number.setScale(Math.max(number.scale(), real ? 1 : 0)).toPlainString();
  }

  @Override
  public String plus(String left, String right) {
    return apply("$sum", List.of(left, right));
  }

  @Override
  public String times(String left, String right) {
    return apply("$product", List.of(left, right));
  }

  @Override
  public String isInteger(String term) {
    return apply("$is_int", List.of(term));
  }

  @Override
  public String order(boolean strict, String low, String high) {
    return apply(strict ? "$less" : "$lesseq", List.of(low, high));
  }

  @Override
  public String equality(String left, String right) {
    return "(" + left + " = " + right + ")";
  }

  /** Spelt out, because few provers read {@code $distinct}. */
  @Override
  public String distinct(List<String> terms) {
    List<String> pairs = new ArrayList<>();
    for (int i = 0; i < terms.size(); i++) {
      for (String earlier : terms.subList(0, i)) {
        pairs.add(not(equality(earlier, terms.get(i))));
      }
    }
    return junction(true, pairs);
  }

  @Override
  public String apply(String predicate, List<String> arguments) {
    return predicate + "(" + String.join(", ", arguments) + ")";
  }

  @Override
  public String not(String formula) {
    return "~ " + formula;
  }

  @Override
  public String junction(boolean conjunctive, List<String> parts) {
    if (parts.isEmpty()) {
      return "$" + conjunctive;
    }
    return parts.size() == 1
        ? parts.get(0)
        : "(" + String.join(conjunctive ? " & " : " | ", parts) + ")";
  }

  @Override
  public String quantified(boolean existential, Map<String, String> variables, String body) {
    List<String> binders =
        variables.entrySet().stream().map(v -> v.getKey() + ": " + v.getValue()).toList();
    return "("
        + (existential ? "?" : "!")
        + " ["
        + String.join(", ", binders)
        + "] : "
        + body
        + ")";
  }
}
