package beth.synth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.RandomProblems;
import beth.lab.Specimen;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.nrc.Values;
import beth.search.Prover;
import beth.search.Questions;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DomainTest {
  /** Brute force gives up on types with more values than this. */
  private static final int MOST_VALUES = 4_096;

  private int inside;
  private int outside;

  private static Task task(String name) {
    return Specimen.of(Source.read(Path.of("specs", name + ".beth"))).task();
  }

  private static Optional<Expr> domain(Task task) {
    return ((Verdict.Synthesized) Synthesizer.answer(task, Options.DEFAULT, Deadline.never()))
        .domain();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "spec/group; true",
        "spec/complement; Present subset Everyone",
        "order/half-of-symmetric; forall h in Half: h.1 <= h.2",
        "invert/product; P != {} and forall p in P, q in P: (p.1, q.2) in P"
      })
  void domainsAreSimplified(String name, String expected) {
    assertEquals(Optional.of(expected), domain(task(name)).map(Printer::line));
  }

  @ParameterizedTest
  @ValueSource(strings = {"spec/hidden-bijection", "views/anti-join"})
  void aHiddenVariableLeavesNoDomain(String name) {
    assertEquals(Optional.empty(), domain(task(name)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "invert/group", "invert/optional-field", "invert/vertical-split", "invert/kuratowski-pair",
        "invert/singletons", "invert/complement-each", "spec/lookup", "spec/ungroup",
        "spec/equivalence-classes", "order/maximum", "order/half-of-symmetric"
      })
  void theDomainOfAKnownProblemAgreesWithBruteForce(String name) {
    assertTrue(agreesWithBruteForce(task(name), name));
    assertTrue(inside > 0 && outside > 0, inside + " inputs inside, " + outside + " outside");
  }

  @Test
  void theDomainsOfRandomProblemsAgreeWithBruteForce() {
    int compared = 0;
    for (int seed = 0; seed < 700; seed++) {
      Specimen specimen = RandomProblems.of(seed);
      compared += agreesWithBruteForce(specimen.task(), specimen.source().text()) ? 1 : 0;
    }
    assertTrue(
        compared >= 25 && inside > 200 && outside > 200,
        compared + " compared: " + inside + ", " + outside);
  }

  /**
   * Tries every instance over two atoms. Without literals, get or computed atoms, a solution holds
   * only atoms of its input, so this finds one if there is any. Tells whether the task was small
   * enough to compare.
   */
  private boolean agreesWithBruteForce(Task task, String context) {
    Map<String, Type> variables = task.specification().restrictedTo(names(task)).variables();
    List<Map<String, Value>> solutions = assignments(variables);
    List<Map<String, Value>> inputs = assignments(task.inputTypes());
    if (solutions.isEmpty()
        || inputs.isEmpty()
        || context.contains("get(")
        || computes(task)
        || !task.specification().literals().isEmpty()
        || !names(task).containsAll(variables.keySet())
        || !(Questions.of(task).ask(Set.of(Prover.Engine.TABLEAU), Prover.Preference.ANY, 1)
            instanceof Prover.Derived)) {
      return false;
    }
    Set<Map<String, Value>> solvable = new HashSet<>();
    for (Map<String, Value> candidate : solutions) {
      Evaluator.complete(
              task.specification().restrictedTo(names(task)),
              candidate,
              Defaults.PLAIN,
              Deadline.never())
          .ifPresent(
              objects -> {
                objects.keySet().retainAll(task.inputs());
                solvable.add(objects);
              });
    }
    Expr domain = domain(task).orElseThrow();
    for (Map<String, Value> input : inputs) {
      boolean expected = solvable.contains(input);
      assertEquals(
          Value.SetValue.of(expected), Evaluator.evaluate(domain, input), context + " on " + input);
      inside += expected ? 1 : 0;
      outside += expected ? 0 : 1;
    }
    return true;
  }

  private static List<String> names(Task task) {
    List<String> names = new ArrayList<>(task.inputs());
    names.addAll(task.targets());
    return names;
  }

  private static List<Map<String, Value>> assignments(Map<String, Type> types) {
    List<Map<String, Value>> all = List.of(Map.of());
    for (Map.Entry<String, Type> entry : types.entrySet()) {
      List<Value> values = values(entry.getValue());
      if ((long) all.size() * values.size() > MOST_VALUES) {
        return List.of();
      }
      List<Map<String, Value>> longer = new ArrayList<>();
      for (Map<String, Value> partial : all) {
        for (Value value : values) {
          Map<String, Value> next = new HashMap<>(partial);
          next.put(entry.getKey(), value);
          longer.add(next);
        }
      }
      all = longer;
    }
    return all;
  }

  /** Every value of a type, or none if there are too many. */
  private static List<Value> values(Type type) {
    if (type instanceof Type.RecordType record) {
      return assignments(record.fields()).stream().<Value>map(Value.RecordValue::new).toList();
    } else if (type instanceof Type.AtomType) {
      return type.erased().isNumeric()
          ? List.of(Value.Int.of(1), Value.Int.of(2))
          : List.of(new Value.Text("a"), new Value.Text("b"));
    }
    List<Value> members = values(type.element());
    List<Value> sets = new ArrayList<>();
    for (int bits = 0;
        !members.isEmpty() && members.size() <= 12 && bits < 1 << members.size();
        bits++) {
      List<Value> chosen = new ArrayList<>();
      for (int i = 0; i < members.size(); i++) {
        if ((bits >> i & 1) == 1) {
          chosen.add(members.get(i));
        }
      }
      sets.add(new Value.SetValue(chosen));
    }
    sets.removeIf(set -> !Values.fits(set, type));
    return sets;
  }

  private static boolean computes(Task task) {
    return task.specification().expressions().stream().anyMatch(DomainTest::computes);
  }

  private static boolean computes(Expr expr) {
    return expr instanceof Expr.Apply
        || expr instanceof Expr.Arithmetic
        || expr.type() instanceof Type.ListType
        || expr instanceof Expr.Collect
        || Subexpressions.of(expr).stream().anyMatch(DomainTest::computes);
  }
}
