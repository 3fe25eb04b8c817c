package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Predicate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.NotExpression;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.relational.InExpression;

/**
 * Gives NOT, AND and OR their precedence. JSqlParser 5.3 takes all that follows IN as its right
 * operand, so {@code x and a in (1) or y} arrives as {@code x and (a in ((1) or y))}. The tree is
 * therefore laid out again as the sequence that was written, and grouped afresh.
 */
final class Connectives {
  private enum Word {
    NOT,
    AND,
    OR
  }

  /** Words and conditions, in the order written. */
  private final Deque<Object> sequence = new ArrayDeque<>();

  private final Function<Expression, Predicate> atom;

  private Connectives(Function<Expression, Predicate> atom) {
    this.atom = atom;
  }

  /** A condition, where {@code atom} resolves each part that is no connective. */
  static Predicate resolve(Expression condition, Function<Expression, Predicate> atom) {
    Connectives connectives = new Connectives(atom);
    connectives.layOut(condition);
    return connectives.junction(Word.OR);
  }

  static boolean isConnective(Expression expression) {
    return isJunction(expression) || expression instanceof NotExpression;
  }

  private static boolean isJunction(Expression expression) {
    return expression instanceof AndExpression || expression instanceof OrExpression;
  }

  private void layOut(Expression condition) {
    Deque<Object> pending = new ArrayDeque<>(List.of(condition));
    while (!pending.isEmpty()) {
      Object next = pending.pop();
      if (next instanceof NotExpression not) {
        sequence.add(Word.NOT);
        pending.push(not.getExpression());
      } else if (next instanceof BinaryExpression binary && isJunction(binary)) {
        pushRight(binary, pending);
        pending.push(binary.getLeftExpression());
      } else if (next instanceof InExpression in && isJunction(in.getRightExpression())) {
        BinaryExpression swallowed = (BinaryExpression) in.getRightExpression();
        InExpression shorter =
            new InExpression(in.getLeftExpression(), swallowed.getLeftExpression());
        shorter.setNot(in.isNot());
        shorter.setASTNode(in.getASTNode());
        pushRight(swallowed, pending);
        pending.push(shorter);
      } else {
        sequence.add(next);
      }
    }
  }

  private static void pushRight(BinaryExpression junction, Deque<Object> pending) {
    pending.push(junction.getRightExpression());
    pending.push(junction instanceof AndExpression ? Word.AND : Word.OR);
  }

  private Predicate junction(Word word) {
    List<Predicate> parts = new ArrayList<>();
    do {
      parts.add(word == Word.OR ? junction(Word.AND) : negation());
    } while (accept(word));
    return parts.size() == 1 ? parts.get(0) : new Predicate.Junction(word == Word.AND, parts);
  }

  private Predicate negation() {
    return accept(Word.NOT)
        ? new Predicate.Not(negation())
        : atom.apply((Expression) sequence.pop());
  }

  private boolean accept(Word word) {
    return sequence.peek() == word && sequence.pop() == word;
  }
}
