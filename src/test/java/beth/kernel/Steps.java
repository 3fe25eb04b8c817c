package beth.kernel;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Derivations on one line, such as {@code a or L1 { b clash a } { b subst a ; c clash L2 }}. */
public final class Steps {
  private Steps() {}

  public static Derivation parse(String text) {
    return parse(new ArrayDeque<>(List.of((text + " $").split(" +"))));
  }

  private static Derivation parse(Deque<String> words) {
    String label = words.remove();
    String word = words.remove();
    Rule rule =
        List.of(Rule.values()).stream().filter(r -> r.word().equals(word)).findFirst().get();
    List<String> arguments = new ArrayList<>();
    List<BigDecimal> numbers = new ArrayList<>();
    while (!"{};$".contains(words.element())) {
      String argument = words.remove();
      if (argument.matches("-?[0-9][0-9.]*")) {
        numbers.add(new BigDecimal(argument));
      } else {
        arguments.add(argument);
      }
    }
    List<Derivation> premises = new ArrayList<>();
    while ("{;".contains(words.element())) {
      boolean bracketed = words.remove().equals("{");
      premises.add(parse(words));
      if (bracketed) {
        words.remove();
      }
    }
    return new Derivation(label, rule, arguments, numbers, premises);
  }
}
