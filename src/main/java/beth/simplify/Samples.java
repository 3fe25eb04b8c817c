package beth.simplify;

import beth.logic.Item;
import beth.logic.Row;
import beth.logic.Terms;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Instances on which a candidate must equal the target before it is worth a proof. */
final class Samples {
  private final Codes codes = new Codes();
  private final List<Sample> samples = new ArrayList<>();
  private final Map<String, Row> inputs;
  private final Map<Row, Expr> defined = new LinkedHashMap<>();
  private final Expr target;
  private final Deadline deadline;
  private long work;

  private record Sample(
      Map<String, Value> instance,
      Map<Row, int[]> inputs,
      List<Integer> target,
      Defaults defaults) {}

  Samples(Map<String, Row> inputs, Expr target, Deadline deadline) {
    this.inputs = inputs;
    this.target = target;
    this.deadline = deadline;
  }

  /** Adds an instance, which gives a value to every name that the inputs and the target need. */
  void add(Map<String, Value> instance, Defaults defaults) {
    Map<Row, int[]> rows = new HashMap<>();
    inputs.forEach(
        (name, row) -> rows.put(row, codes.row(Objects.requireNonNull(instance.get(name)))));
    List<Integer> leaves = new ArrayList<>();
    for (Value leaf : new Evaluator(instance, defaults, deadline).value(target).leaves()) {
      leaves.add(codes.of(leaf));
    }
    Sample sample = new Sample(instance, rows, leaves, defaults);
    defined.forEach((row, value) -> compute(row, value, sample));
    samples.add(0, sample);
  }

  /** Gives a row, in every sample, the value of an expression over the inputs. */
  void define(Row row, Expr value) {
    defined.put(row, value);
    samples.forEach(sample -> compute(row, value, sample));
  }

  private void compute(Row row, Expr value, Sample sample) {
    sample
        .inputs()
        .put(
            row,
            codes.row(new Evaluator(sample.instance(), sample.defaults(), deadline).value(value)));
  }

  /** Whether an item equals one leaf of the target on every sample. */
  boolean agree(Item item, int leaf) {
    deadline.check();
    CompiledItem plan =
        new CompiledItem(
            item, samples.isEmpty() ? Set.of() : samples.get(0).inputs().keySet(), codes);
    work += 20L * Terms.count(item);
    for (int i = 0; i < samples.size(); i++) {
      Sample sample = samples.get(i);
      boolean agrees = plan.yields(sample.target().get(leaf), sample.inputs(), sample.defaults());
      work += plan.steps();
      if (!agrees) {
        // A sample that tells one candidate apart is likely to tell the next.
        samples.add(0, samples.remove(i));
        return false;
      }
    }
    return true;
  }

  int count() {
    return samples.size();
  }

  /** A count of the work done so far, which does not vary between runs. */
  long work() {
    return work;
  }
}
