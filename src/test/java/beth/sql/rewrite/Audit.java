package beth.sql.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import beth.nrc.Deadline;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Relation;
import beth.sql.rewrite.witness.Witness;
import beth.synth.Options;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Holds answers against DuckDB. */
final class Audit {
  private static final Duration AMPLE = Duration.ofMinutes(2);

  private final Engine engine;
  private final SqlFile file;
  private final Random random = new Random(1);

  Audit(Engine engine, SqlFile file) {
    this.engine = engine;
    this.file = file;
  }

  /** An answer, found on a thread with a large stack. */
  static Answer answer(Inquiry inquiry, Options options, Duration limit) {
    FutureTask<Answer> work =
        new FutureTask<>(() -> inquiry.answer(options, Deadline.after(limit)));
    new Thread(null, work, "answer", 1 << 28).start();
    try {
      return work.get();
    } catch (InterruptedException | ExecutionException e) {
      throw new AssertionError(e);
    }
  }

  static Answer answer(Inquiry inquiry) {
    return answer(inquiry, Options.DEFAULT, AMPLE);
  }

  /** The answer to the first query of a file, once it has been checked. */
  static Answer first(Engine engine, String text, Options options, int databases, String... kept)
      throws SQLException {
    SqlFile file = SqlFile.of(text);
    Inquiry inquiry = file.inquiries(kept).get(0);
    Answer answer = answer(inquiry, options, AMPLE);
    new Audit(engine, file).check(inquiry, file.queries().get(0), answer, databases);
    return answer;
  }

  static String verdict(Answer answer) {
    return answer.verdict().getClass().getSimpleName().toLowerCase(Locale.ROOT);
  }

  /** Checks the answer to one query of the file, a rewriting on so many random databases. */
  void check(Inquiry inquiry, String query, Answer answer, int databases) throws SQLException {
    if (answer instanceof Answer.Rewritten rewritten) {
      assertEquals(inquiry.task(), rewritten.verdict().theorem().task());
      for (int i = 0; i < databases; i++) {
        rewriting(inquiry.translation(), query, rewritten);
      }
    } else if (answer instanceof Answer.Refuted refuted) {
      counterexample(inquiry.translation(), query, refuted.witness());
    }
  }

  private static List<String> inputs(Translation translation) {
    return translation.inputs().stream().map(Relation::sql).toList();
  }

  private void rewriting(Translation translation, String query, Answer.Rewritten answer)
      throws SQLException {
    engine.reset(file.schema());
    List<String> rows =
        new RandomDatabase(translation, random).fill(engine).inserts(translation.catalog());
    String context = file.text() + "\n" + answer.sql() + "\n" + rows;
    Engine.Result expected = engine.query(query);
    Engine.Result actual = engine.queryOver(inputs(translation), answer.sql());
    assertEquals(
        answer.exact() ? expected.rows() : expected.distinctRows(), actual.rows(), context);
    assertEquals(expected.columns(), actual.columns(), context);
  }

  private void counterexample(Translation translation, String query, Witness witness)
      throws SQLException {
    List<List<List<List<String>>>> views = new ArrayList<>();
    List<List<List<String>>> results = new ArrayList<>();
    String context = file.text();
    for (Witness.Side side : List.of(witness.first(), witness.second())) {
      engine.reset(file.schema());
      for (String insert : side.database().inserts(translation.catalog())) {
        context += "\n" + insert;
        engine.run(insert);
      }
      List<List<List<String>>> own = new ArrayList<>();
      for (String input : inputs(translation)) {
        own.add(engine.query("select * from " + input).distinctRows());
      }
      views.add(own);
      results.add(engine.query(query).distinctRows());
    }
    assertEquals(views.get(0), views.get(1), context);
    assertNotEquals(results.get(0), results.get(1), context);
  }
}
