package beth.sql.read;

/** The offsets between which a piece of syntax stands in its {@link Fragment}. */
record Extent(int from, int to) {
  static Extent of(SqlToken token) {
    return new Extent(token.from(), token.to());
  }

  /** From a token up to the last one passed. */
  static Extent since(SqlToken first, SqlTokens tokens) {
    return new Extent(first.from(), tokens.peek(-1).to());
  }
}
