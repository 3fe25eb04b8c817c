package beth.syntax;

import beth.nrc.Expr;
import beth.nrc.Value;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An expression as written: no types yet, macros not expanded, and each node with its place. */
sealed interface Syntax {
  Span span();

  /** A name. */
  record Name(Span span, String name) implements Syntax {}

  /** A number or a string. */
  record Literal(Span span, Value value) implements Syntax {}

  /** {@code true} or {@code false}. */
  record Truth(Span span, boolean value) implements Syntax {}

  /** A record or a tuple. The omissible fields are written {@code f?: e}. */
  record RecordOf(Span span, Map<String, Syntax> fields, Set<String> omissible) implements Syntax {}

  /** {@code record.label}. */
  record Field(Span span, Syntax record, Token label) implements Syntax {}

  /** {@code {}} or {@code {a, b}}. */
  record SetOf(Span span, List<Syntax> members) implements Syntax {}

  /** {@code { head | qualifiers }}. */
  record Comprehension(Span span, Syntax head, List<Qualifier> qualifiers) implements Syntax {}

  /** A step of a comprehension. */
  sealed interface Qualifier {}

  /** A name that ranges over a set, in a comprehension or under a quantifier. */
  record Generator(String name, Syntax source) implements Qualifier {}

  /** A condition in a comprehension. */
  record Filter(Syntax condition) implements Qualifier {}

  /** A call of a macro, of a function symbol or of a built-in function. */
  record Call(Span span, Token function, List<Syntax> arguments) implements Syntax {}

  /** {@code @null}. */
  record Null(Span span) implements Syntax {}

  /** {@code @list(argument)}, and the like. */
  record Conversion(Span span, String word, Syntax argument) implements Syntax {}

  /** {@code if condition then yes else no}. */
  record If(Span span, Syntax condition, Syntax yes, Syntax no) implements Syntax {}

  /** {@code let name = value; body}. */
  record Let(Span span, String name, Syntax value, Syntax body) implements Syntax {}

  /** A quantifier with one or more ranges. */
  record Quantified(Span span, Expr.Quantifier quantifier, List<Generator> ranges, Syntax body)
      implements Syntax {}

  /** {@code not}, {@code and}, {@code or}, {@code implies} or {@code iff}, with its operands. */
  record Connective(Span span, String word, List<Syntax> operands) implements Syntax {}

  /** {@code left = right}, and the like. */
  record Comparison(Span span, Expr.Relation relation, Syntax left, Syntax right)
      implements Syntax {}

  /** {@code left + right}, and the like. */
  record Arithmetic(Span span, Expr.Operator operator, Syntax left, Syntax right)
      implements Syntax {}

  /** {@code left union right}, and the like. */
  record SetOperation(Span span, Expr.SetOperator operator, Syntax left, Syntax right)
      implements Syntax {}

  /** {@code optional ?? fallback}. */
  record Coalesce(Span span, Syntax optional, Syntax fallback) implements Syntax {}

  /** {@code []} or {@code [a, b]}. */
  record ListOf(Span span, List<Syntax> items) implements Syntax {}

  /** {@code [ head | name <- list ]}. */
  record ListMap(Span span, Syntax head, Generator generator) implements Syntax {}
}
