package beth.export;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/** The concrete syntax of many-sorted first-order logic in one prover language. */
public sealed interface Notation permits SmtLib, Tptp {
  /** What a problem needs to know of numbers. */
  enum Numbers {
    NONE,
    INTEGERS,
    INTEGERS_WITH_PRODUCTS,
    REALS
  }

  /** The usual ending of a file in this language, without the dot. */
  String extension();

  /**
   * A whole problem, whose prover reports that the hypotheses contradict {@code denial}.
   *
   * @param numbers which of the built-in numbers occur
   */
  String problem(
      List<String> declarations, List<String> hypotheses, String denial, Numbers numbers);

  String declareSort(String name);

  String declareConstant(String name, String sort);

  String declarePredicate(String name, List<String> argumentSorts);

  /** Declares a function of at least one argument. */
  String declareFunction(String name, List<String> argumentSorts, String sort);

  String numberSort(boolean real);

  String number(BigDecimal number, boolean real);

  String plus(String left, String right);

  String times(String left, String right);

  /** That a real is whole. */
  String isInteger(String term);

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
