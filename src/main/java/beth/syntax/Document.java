package beth.syntax;

import java.util.List;

/**
 * Text with places where a line may break, after Wadler's "A prettier printer". Each document knows
 * its width, so laying it out takes one pass.
 */
final class Document {
  /** A space, or a new line if the group around it does not fit. */
  static final Document BREAK = new Document(Kind.BREAK, " ", 0, List.of());

  /** Indentation stops here, which keeps the output linear in size however deep it nests. */
  private static final int DEEPEST_INDENT = 64;

  private enum Kind {
    TEXT,
    BREAK,
    SEQUENCE,
    GROUP,
    BLOCK
  }

  private final Kind kind;
  private final String text;
  private final int indent;
  private final List<Document> parts;
  private final long width;

  /** The width before the first place to break, which is all of it if there is none. */
  private final long lead;

  private Document(Kind kind, String text, int indent, List<Document> parts) {
    this.kind = kind;
    this.text = text;
    this.indent = indent;
    this.parts = parts;
    long total = text.length();
    long before = kind == Kind.BREAK ? 0 : total;
    for (Document part : parts) {
      before += before == total ? part.lead : 0;
      total += part.width;
    }
    this.width = total;
    this.lead = before;
  }

  static Document text(String text) {
    return new Document(Kind.TEXT, text, 0, List.of());
  }

  static Document sequence(Document... parts) {
    return new Document(Kind.SEQUENCE, "", 0, List.of(parts));
  }

  /** Parts whose own breaks are all taken or none, to the indentation around them. */
  static Document group(Document... parts) {
    return new Document(Kind.GROUP, "", 0, List.of(parts));
  }

  /** A group whose new lines start so many columns to the right of where it starts. */
  static Document block(int indent, List<Document> parts) {
    return new Document(Kind.BLOCK, "", indent, parts);
  }

  static Document block(int indent, Document... parts) {
    return block(indent, List.of(parts));
  }

  long width() {
    return width;
  }

  String line() {
    StringBuilder out = new StringBuilder();
    flat(out);
    return out.toString();
  }

  String render(int columns) {
    Page page = new Page(columns);
    page.write(this, 0, 0);
    return page.out.toString();
  }

  private void flat(StringBuilder out) {
    out.append(text);
    for (Document part : parts) {
      part.flat(out);
    }
  }

  private static final class Page {
    private final StringBuilder out = new StringBuilder();
    private final int columns;
    private int lineStart;

    Page(int columns) {
      this.columns = columns;
    }

    /** Writes a document that is followed by {@code trail} columns that cannot be broken off. */
    void write(Document document, int margin, long trail) {
      int column = out.length() - lineStart;
      boolean fits = column + document.width + trail <= columns;
      if (document.kind == Kind.BREAK) {
        lineStart = out.append('\n').length();
        out.append(" ".repeat(margin));
      } else if (document.kind == Kind.TEXT || (fits && document.kind != Kind.SEQUENCE)) {
        document.flat(out);
      } else {
        int inner = document.kind == Kind.BLOCK ? column + document.indent : margin;
        writeParts(document.parts, Math.min(inner, DEEPEST_INDENT), trail);
      }
    }

    private void writeParts(List<Document> parts, int margin, long trail) {
      long[] trails = new long[parts.size()];
      long after = trail;
      for (int i = parts.size() - 1; i >= 0; i--) {
        trails[i] = after;
        Document part = parts.get(i);
        after = part.lead + (part.lead == part.width ? after : 0);
      }
      for (int i = 0; i < parts.size(); i++) {
        write(parts.get(i), margin, trails[i]);
      }
    }
  }
}
