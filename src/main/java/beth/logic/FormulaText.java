package beth.logic;

import java.util.List;

/** Shows formulas on one line, for messages and for comments in proofs. */
public final class FormulaText {
  private static final int LONGEST = 400;

  private final StringBuilder text = new StringBuilder();

  private FormulaText() {}

  /** The formula, cut short if it is very long. */
  public static String of(Formula formula) {
    FormulaText printer = new FormulaText();
    printer.print(formula, false);
    StringBuilder text = printer.text;
    if (text.length() > LONGEST) {
      text.setLength(Character.isLowSurrogate(text.charAt(LONGEST)) ? LONGEST - 1 : LONGEST);
      text.append('…');
    }
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        text.setCharAt(i, ' ');
      }
    }
    return text.toString();
  }

  private void print(Formula formula, boolean nested) {
    if (text.length() > LONGEST) {
      return;
    }
    if (formula instanceof Formula.Equality f) {
      text.append(f.left()).append(f.positive() ? " = " : " ≠ ").append(f.right());
    } else if (formula instanceof Formula.Order f) {
      text.append(f.low()).append(f.strict() ? " < " : " ≤ ").append(f.high());
    } else if (formula instanceof Formula.Membership f) {
      element(f.element());
      text.append(f.positive() ? " ∈ " : " ∉ ").append(f.set());
    } else if (formula.isTrue() || formula.isFalse()) {
      text.append(formula.isTrue() ? '⊤' : '⊥');
    } else {
      text.append(nested ? "(" : "");
      compound(formula);
      text.append(nested ? ")" : "");
    }
  }

  private void compound(Formula formula) {
    if (formula instanceof Formula.Quantified f) {
      text.append(f.existential() ? '∃' : '∀').append(f.row()).append(" ∈ ").append(f.set());
      text.append(": ");
      print(f.body(), false);
      return;
    }
    Formula.Junction f = (Formula.Junction) formula;
    String separator = "";
    for (Formula part : f.parts()) {
      text.append(separator);
      print(part, true);
      separator = f.conjunctive() ? " ∧ " : " ∨ ";
    }
  }

  private void element(List<Term> leaves) {
    if (!leaves.isEmpty()
        && leaves.get(0) instanceof Term.Variable first
        && first.row().leaves().equals(leaves)) {
      text.append(first.row());
    } else if (leaves.size() == 1) {
      text.append(leaves.get(0));
    } else {
      text.append('(');
      for (int i = 0; i < leaves.size(); i++) {
        text.append(i == 0 ? "" : ", ").append(leaves.get(i));
      }
      text.append(')');
    }
  }
}
