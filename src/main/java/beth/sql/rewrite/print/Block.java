package beth.sql.rewrite.print;

import java.util.ArrayList;
import java.util.List;

/**
 * Text that stays on one line if it fits, and is otherwise broken between its parts.
 *
 * @param style how the parts are laid out when broken
 */
record Block(String open, List<Block> parts, String close, Style style) {
  private static final int WIDTH = 100;
  private static final String INDENT = "  ";

  enum Style {
    /** The first part follows the opening, and each other has a line. */
    HANGING,
    /** Each part has a line, and so does the closing. */
    ENCLOSED,
    /** As many parts on a line as fit. */
    FILLED
  }

  static Block of(String text) {
    return new Block(text, List.of(), "", Style.HANGING);
  }

  static Block hanging(String open, List<Block> parts) {
    return new Block(open, parts, "", Style.HANGING);
  }

  static Block enclosed(String open, List<Block> parts, String close) {
    return new Block(open, parts, close, Style.ENCLOSED);
  }

  /** Items with commas between. */
  static Block list(String open, List<String> items, String close) {
    List<Block> parts = new ArrayList<>();
    for (String item : items) {
      parts.add(of(parts.size() + 1 < items.size() ? item + "," : item));
    }
    return new Block(open, parts, close, Style.FILLED);
  }

  Block after(String prefix) {
    return new Block(prefix + open, parts, close, style);
  }

  String line() {
    return open + String.join(" ", parts.stream().map(Block::line).toList()) + close;
  }

  /** Blocks from the left margin, each starting a line. */
  static String lines(List<Block> blocks) {
    StringBuilder out = new StringBuilder();
    for (Block block : blocks) {
      block.write(out.append(out.isEmpty() ? "" : "\n"), "");
    }
    return out.toString();
  }

  private boolean fits(StringBuilder out) {
    return out.length() - out.lastIndexOf("\n") + line().length() <= WIDTH;
  }

  private void write(StringBuilder out, String indent) {
    if (fits(out)) {
      out.append(line());
      return;
    }
    out.append(open);
    for (int i = 0; i < parts.size(); i++) {
      Block part = parts.get(i);
      if (i == 0 && style != Style.ENCLOSED) {
        part.write(out, parts.size() == 1 ? indent : indent + INDENT);
      } else {
        boolean beside = style == Style.FILLED && part.after(" ").fits(out);
        part.write(out.append(beside ? " " : "\n" + indent + INDENT), indent + INDENT);
      }
    }
    out.append(style == Style.ENCLOSED ? "\n" + indent : "").append(close);
  }
}
