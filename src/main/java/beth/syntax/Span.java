package beth.syntax;

/** The part of a source from one offset up to another. */
record Span(int from, int to) {
  Span through(Span last) {
    return new Span(from, last.to);
  }
}
