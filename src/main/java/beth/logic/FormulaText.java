package beth.logic;

import beth.nrc.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Shows formulas on one line, for messages and for comments in proofs. */
public final class FormulaText {
  private static final int LONGEST = 400;

  private final StringBuilder text = new StringBuilder();

  private final Map<Row, String> bound = new HashMap<>();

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

  static String of(Term.Compound term) {
    return new FormulaText().name(term);
  }

  private void print(Formula formula, boolean nested) {
    if (text.length() > LONGEST) {
      return;
    }
    if (formula instanceof Formula.Equality f) {
      text.append(name(f.left())).append(f.positive() ? " = " : " ≠ ").append(name(f.right()));
    } else if (formula instanceof Formula.Order f) {
      text.append(name(f.low())).append(f.strict() ? " < " : " ≤ ").append(name(f.high()));
    } else if (formula instanceof Formula.Membership f) {
      element(f.element(), f.set().type().element());
      text.append(f.positive() ? " ∈ " : " ∉ ").append(name(f.set()));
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
      String name = f.row().name();
      for (int n = 2; bound.containsValue(name); n++) {
        name = f.row().name() + "_" + n;
      }
      text.append(f.existential() ? '∃' : '∀').append(name).append(" ∈ ").append(name(f.set()));
      text.append(": ");
      bound.put(f.row(), name);
      print(f.body(), false);
      bound.remove(f.row());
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

  private String computed(Term.Compound term) {
    List<String> parts = new ArrayList<>();
    for (Term argument : term.arguments()) {
      boolean bare =
          term.operation() instanceof Operation.Call
              || !(argument instanceof Term.Compound c && c.operation() instanceof Operation.Sum);
      parts.add(bare ? name(argument) : "(" + name(argument) + ")");
    }
    if (term.operation() instanceof Operation.Call call) {
      return call.function().name() + "(" + String.join(", ", parts) + ")";
    } else if (term.operation() instanceof Operation.Sum sum) {
      StringBuilder out = new StringBuilder();
      for (int i = 0; i < parts.size(); i++) {
        BigDecimal factor = sum.coefficients().get(i);
        String times =
            factor.abs().compareTo(BigDecimal.ONE) == 0 ? "" : factor.abs().toPlainString() + "·";
        out.append(i > 0 ? sign(factor) : factor.signum() < 0 ? "-" : "");
        out.append(times).append(parts.get(i));
      }
      BigDecimal constant = sum.constant();
      return out + (constant.signum() == 0 ? "" : sign(constant) + constant.abs().toPlainString());
    }
    return String.join("·", parts);
  }

  private static String sign(BigDecimal number) {
    return number.signum() < 0 ? " - " : " + ";
  }

  private String name(Term term) {
    if (term instanceof Term.Compound compound) {
      return computed(compound);
    }
    String plain = term.toString();
    return term instanceof Term.Variable variable && bound.containsKey(variable.row())
        ? bound.get(variable.row()) + plain.substring(variable.row().name().length())
        : plain;
  }

  private void element(List<Term> leaves, Type type) {
    if (!leaves.isEmpty()
        && leaves.get(0) instanceof Term.Variable first
        && first.row().leaves().equals(leaves)) {
      text.append(bound.getOrDefault(first.row(), first.row().name()));
    } else if (leaves.size() == 1) {
      text.append(name(leaves.get(0)));
    } else {
      text.append('(');
      for (int i = 0; i < leaves.size(); i++) {
        String label = String.join(".", type.leaves().get(i).path());
        text.append(i == 0 ? "" : ", ").append(label.matches("[0-9.]*") ? "" : label + ": ");
        text.append(name(leaves.get(i)));
      }
      text.append(')');
    }
  }
}
