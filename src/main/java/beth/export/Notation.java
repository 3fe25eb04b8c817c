package beth.export;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;

/** The concrete syntax of many-sorted first-order logic in one prover language. */
public sealed interface Notation permits SmtLib, Tptp {
  /** The usual ending of a file in this language, without the dot. */
  String extension();

  /**
   * A whole problem, whose prover reports that the hypotheses contradict {@code denial}.
   *
   * @param arithmetic whether the built-in integers occur
   */
  String problem(
      List<String> declarations, List<String> hypotheses, String denial, boolean arithmetic);

  String declareSort(String name);

  String declareConstant(String name, String sort);

  String declarePredicate(String name, List<String> argumentSorts);

  String integerSort();

  String integer(BigInteger number);

  String order(boolean strict, String low, String high);

  String equality(String left, String right);

  /** That two or more terms all differ. */
  String distinct(List<String> terms);

  String apply(String predicate, List<String> arguments);

  String not(String formula);

  /** A conjunction or a disjunction of any number of parts. */
  String junction(boolean conjunctive, List<String> parts);

  /** A quantifier over at least one variable, each given with its sort. */
  String quantified(boolean existential, Map<String, String> variables, String body);
}
