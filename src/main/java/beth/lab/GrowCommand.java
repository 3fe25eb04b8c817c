package beth.lab;

import beth.cli.Arguments;
import beth.cli.Command;
import beth.cli.Console;
import beth.cli.Status;
import beth.syntax.UsageException;
import java.util.List;

/** {@code beth grow}: one generated problem, as the benchmark or the soak run sees it. */
public final class GrowCommand implements Command {
  private static final int LAST_SEED = 2_000_000_000;

  @Override
  public Group group() {
    return Group.DEVELOPMENT;
  }

  @Override
  public String name() {
    return "grow";
  }

  @Override
  public String operands() {
    return "FAMILY N";
  }

  @Override
  public String summary() {
    return "Print a generated problem.";
  }

  @Override
  public String details() {
    return """
    wide N        a keyed table of N columns, split in two
    views N       N views over N tables, of which the query needs three
    chain N       a path of 2N edges, from a view of the paths of two
    deep N        documents nested N sets deep, shredded into tables
    columns N     a keyed table of N columns, each recoded by a conditional
    migrations N  N migrations in a row
    shards N      a table cut into N ranges
    random N      the problem that 'beth soak' makes from seed N\
    """;
  }

  @Override
  public int run(Arguments arguments, Console console) {
    List<String> operands = arguments.exactly("FAMILY", "N");
    console.out().print(text(operands.get(0), operands.get(1)));
    return Status.SUCCESS;
  }

  private static String text(String word, String number) {
    if (word.equals("random")) {
      return RandomProblems.of(size(number, LAST_SEED)).source().text();
    }
    for (Growth family : Growth.values()) {
      if (family.word().equals(word)) {
        return family.text(size(number, family.most()));
      }
    }
    throw new UsageException(
        "FAMILY is wide, views, chain, deep, columns, migrations, shards or random, not '"
            + word
            + "'");
  }

  private static int size(String text, int most) {
    if (!text.matches("[1-9][0-9]{0,9}") || Long.parseLong(text) > most) {
      throw new UsageException("N is a whole number from 1 to " + most + ", not '" + text + "'");
    }
    return Integer.parseInt(text);
  }
}
