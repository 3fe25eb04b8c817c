package beth.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.prooffile.ProofFile;
import beth.rewrite.certify.SqlTheorem;
import beth.syntax.InputException;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the check of an SQL proof refuses. */
class SqlProofFileTest {
  private static final String TABLE = "create table r (a int, b int, c int not null); ";
  private static final String PROBLEM =
      TABLE
          + "create materialized view v as select a, b, count(*) as n, sum(c) as s from r group by a, b;"
          + "select a, sum(c) as s from r where b > 1 group by a";
  private static final String PROOF = proof(PROBLEM);

  private static String proof(String problem) {
    SqlVerdict verdict = RewriterTest.answer(RewriterTest.problems(problem, false).get(0));
    return SqlProofFile.write(assertInstanceOf(SqlVerdict.Rewritten.class, verdict).theorem(), 1);
  }

  private static StoredClaims.Checked check(String problem, boolean exact, String proof) {
    return SqlProofFile.check(RewriterTest.problems(problem, exact), new Source("a.proof", proof));
  }

  private static String refusal(String problem, String proof) {
    return assertThrows(InputException.class, () -> check(problem, false, proof), proof)
        .diagnostic()
        .summary();
  }

  @ParameterizedTest
  @CsvSource({
    "b > 1,b > 2",
    "sum(s),sum(n)",
    "sum(s),max(s)",
    "from v,from r",
    "select a,select null",
    "select a,with z as (select * from r) select a",
    "b > 1,b > 1 and (true or exists (select 1 from r))",
    "sum(s),cast(sum(s) as smallint)",
    "b > 1,b > 1 and (1 / (b - b) = 1 or b > 1)"
  })
  void anotherTextIsRefused(String old, String changed) {
    assertTrue(check(PROBLEM, true, PROOF).replayed());
    assertTrue(PROOF.contains(old));
    refusal(PROBLEM, PROOF.replace(old, changed));
  }

  @Test
  void theQueryItselfIsNoRewriting() {
    String problem = TABLE + "select a from r";
    SqlVerdict verdict = RewriterTest.answer(RewriterTest.problems(problem, false, "r").get(0));
    String proof =
        SqlProofFile.write(assertInstanceOf(SqlVerdict.Rewritten.class, verdict).theorem(), 1);
    assertTrue(refusal(problem, proof).contains("reads only the views"));
  }

  @Test
  void everyClaimIsNeededAndNoOtherIsTaken() {
    List<String> claims =
        Pattern.compile("(?s)\nclaim .*?\nqed\n")
            .matcher(PROOF)
            .results()
            .map(java.util.regex.MatchResult::group)
            .toList();
    assertTrue(claims.size() > 3);
    claims.forEach(claim -> refusal(PROBLEM, PROOF.replace(claim, "")));
    refusal(
        PROBLEM,
        PROOF.replace("\nend ", claims.get(0).replaceFirst("claim \\d+", "claim 999") + "\nend "));
  }

  @Test
  void everyTruncationIsRefused() {
    for (int end = PROOF.indexOf('\n');
        end < PROOF.length() - 1;
        end = PROOF.indexOf('\n', end + 1)) {
      refusal(PROBLEM, PROOF.substring(0, end));
    }
  }

  @Test
  void aProofOfSetsIsNoProofOfBags() {
    String problem =
        TABLE + "create materialized view v as select distinct a from r; select a from r";
    String proof = proof(problem);
    assertFalse(check(problem, false, proof).theorem().exact());
    assertThrows(InputException.class, () -> check(problem, true, proof));
    refusal(problem, proof.replace("rewriting set", "rewriting exact"));
  }

  @Test
  void aProofOfDeterminacyGivesSql() {
    String problem =
        TABLE + "create materialized view v as select a, b from r; select a from r where b = 1";
    Verdict verdict =
        Synthesizer.answer(
            RewriterTest.problems(problem, false).get(0).determinacy(),
            Options.BARE,
            Deadline.never());
    String proof =
        ProofFile.write(assertInstanceOf(Verdict.Synthesized.class, verdict).theorem(), 1);
    assertEquals("select a\nfrom v\nwhere b = 1", check(problem, false, proof).theorem().sql());
    refusal(problem.replace("b = 1", "c = 1"), proof);
  }

  @Test
  void aProofOfFormatOneStandsOnlyIfItsClaimDoes() {
    String folder = "src/test/resources/proofs-1/sql/";
    String problem = Source.read(Path.of(folder + "cents-between-prices.sql")).text();
    String proof = Source.read(Path.of(folder + "cents-between-prices.proof")).text();
    assertFalse(check(problem, false, proof).replayed());
    assertTrue(
        refusal(problem.replaceAll("decimal\\(\\d+, ?2\\)", "decimal(8, 3)"), proof)
            .contains("false"));
  }

  @Test
  void indentationDoesNotMatter() {
    assertEquals(
        check(PROBLEM, true, PROOF).theorem().sql(),
        check(PROBLEM, true, PROOF.replaceAll("(?m)^ +", "\t")).theorem().sql());
  }

  @Test
  void anUneditedProofThatNoLongerFitsTheRulesIsProvedAgain() {
    String body = PROOF.substring(0, PROOF.lastIndexOf("\nend "));
    String shifted = body.replace("\nclaim ", "\nclaim 1");
    assertFalse(check(PROBLEM, true, StoredClaims.ended(shifted)).replayed());
    refusal(PROBLEM, StoredClaims.ended(shifted.replace("sum(s)", "max(s)")));
    refusal(PROBLEM.replace("b > 1", "b > 2"), PROOF);
    refusal(PROBLEM, shifted + PROOF.substring(body.length()));
  }

  @Test
  void storedProofsOfFormatTwoProveWhatTheyState() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/proofs-2/sql"))) {
      List<Path> proofs = files.filter(file -> file.toString().endsWith(".proof")).toList();
      assertEquals(7, proofs.size());
      for (Path file : proofs) {
        String proof = Files.readString(file);
        String problem = Files.readString(Path.of(file.toString().replace(".proof", ".sql")));
        SqlTheorem theorem = check(problem, false, proof).theorem();
        assertEquals(proof.contains("\nrewriting"), theorem.isRewriting(), file.toString());
        assertTrue(
            !theorem.isRewriting() || proof.contains(theorem.sql().replaceAll("(?m)^", "  |")),
            file.toString());
      }
    }
  }
}
