package beth.undo;

import beth.sql.read.Schema;
import beth.sql.read.SqlTokens;
import beth.sql.read.TypeNames;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Every option of a sequence, as a clause, in a fixed order. */
record SequenceOptions(List<String> clauses) {
  static final SequenceOptions NONE =
      new SequenceOptions(
          List.of(
              "as bigint",
              "increment by 1",
              "no minvalue",
              "no maxvalue",
              "start with 1",
              "cache 1",
              "no cycle"));
  private static final List<String> WORDS =
      List.of("as", "increment", "minvalue", "maxvalue", "start", "cache", "cycle");

  static boolean starts(SqlTokens tokens) {
    return WORDS.contains(tokens.peek(tokens.at("no") ? 1 : 0).keyword());
  }

  /** With the options that come next. */
  SequenceOptions read(SqlTokens tokens, Schema schema) {
    List<String> all = new ArrayList<>(clauses);
    while (starts(tokens)) {
      boolean no = tokens.accept("no");
      String word = tokens.next().keyword();
      int at = WORDS.indexOf(word);
      if (no || word.equals("cycle")) {
        all.set(at, no ? "no " + word : word);
      } else if (word.equals("as")) {
        all.set(at, "as " + TypeNames.read(tokens, schema).name());
      } else {
        Phrases.accept(tokens, "by", "with");
        String number = (tokens.accept("-") ? "-" : "") + tokens.next().text();
        String lead = NONE.clauses.get(at).replaceAll("^no | 1$", "");
        all.set(at, lead + " " + number);
      }
    }
    return new SequenceOptions(all);
  }

  /** The clauses that turn other options into these, each after a space. */
  String since(SequenceOptions other) {
    return clauses.stream()
        .filter(clause -> !other.clauses.contains(clause))
        .map(" "::concat)
        .collect(Collectors.joining());
  }
}
