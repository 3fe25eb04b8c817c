package beth.data.engine;

import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import beth.interpret.Sample;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.syntax.Language;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Documents, the tables that they are shredded into, and the synthesized way back. */
public record Shredded(Value documents, Map<String, Value> tables, Sample inverse) {
  public static final String PROBLEM =
      """
      var Invoices : {(id: Int, due: Date, note?: String, discount: Number?, net: Number, tax: Number,
                       total: Number, lines: [(item: String, count: Int?)], labels: {String => String})}
      key Invoices(id)
      assume forall i in Invoices: i.total = i.net + i.tax
      let Heads = { (id: i.id, due: i.due, note: i.note, discount: i.discount, net: i.net, tax: i.tax) | i <- Invoices }
      let Lines = { (id: i.id, at: e.key, item: e.value.item, count: e.value.count) | i <- Invoices, e <- entries(i.lines) }
      let Labels = { (id: i.id, name: e.key, text: e.value) | i <- Invoices, e <- entries(i.labels) }
      invert Heads, Lines, Labels
      """;

  private static final String DOCUMENTS =
      """
      { (id: 1, due: "2024-02-29", note?: "rush", discount: 0.1, net: 6.1, tax: 1.22, total: 7.32,
         lines: [(item: "b", count: 2), (item: "a", count: null), (item: "b", count: 2)],
         labels: map({(key: "z", value: ""), (key: "a", value: "x")})),
        (id: 2, due: "1969-12-31", note?: null, discount: null, net: 0, tax: 0, total: 0,
         lines: [], labels: map({})) }
      """;

  static Shredded invoices() {
    Task task = Language.problem(new Source("invoices", PROBLEM)).tasks().get(0);
    Verdict verdict =
        Synthesizer.answer(
            task, Options.DEFAULT.withDomain(false), Deadline.after(Duration.ofMinutes(5)));
    Expr program = assertInstanceOf(Verdict.Synthesized.class, verdict).program();
    Value documents =
        Evaluator.evaluate(
            Language.expression(
                new Source("documents", DOCUMENTS),
                Map.of(),
                List.of(),
                task.specification().typeOf("Invoices")),
            Map.of());
    Map<String, Value> tables =
        Evaluator.complete(
                task.specification(),
                Map.of("Invoices", documents),
                Defaults.PLAIN,
                Deadline.never())
            .orElseThrow();
    return new Shredded(documents, tables, new Sample(program, task.inputTypes()));
  }
}
