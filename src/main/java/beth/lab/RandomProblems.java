package beth.lab;

import beth.lab.RandomExpressions.Scope;
import beth.nrc.Expr;
import beth.nrc.Expr.Quantifier;
import beth.nrc.Expr.Relation;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Random problems, one for each seed. Most are solvable by construction, and say so in an {@code
 * expect} comment. A quarter of those then lose one assumption or input, and expect nothing.
 */
public final class RandomProblems {
  /** The ways in which a problem is built. */
  public enum Family {
    /** Unrelated views, constraints and query. Mostly refutable. */
    ARBITRARY,
    /** A query over views, restated over the views' hidden tables. */
    COMPOSED,
    /** Lossless schema changes, to be inverted. */
    MIGRATION,
    /** A set that assumptions describe, at times through a hidden variable. */
    DESCRIBED,
    /** A set of sets that is fixed only by an argument by cases. */
    CASES,
    /** A target that is an atom, a record or a truth value. */
    SCALAR
  }

  private final Dice dice;
  private final RandomTypes types;
  private final RandomExpressions expressions;
  private final Draft draft = new Draft();

  private RandomProblems(long seed, boolean computing, boolean containers) {
    dice = new Dice(seed);
    types = new RandomTypes(dice, computing, containers);
    expressions = new RandomExpressions(dice, computing ? new RandomTerms(dice) : null);
  }

  /** The family that {@link #of(long)} uses. The families take turns. */
  public static Family familyOf(long seed) {
    return Family.values()[Math.floorMod(seed, Family.values().length)];
  }

  /** Two problems in five have arithmetic and functions, and three in seven have containers. */
  public static Specimen of(long seed) {
    return Specimen.of(
        source(familyOf(seed), seed, Math.floorMod(seed, 5) >= 3, Math.floorMod(seed, 7) >= 4));
  }

  /** A problem with arithmetic and functions. */
  public static Specimen computing(Family family, long seed) {
    return Specimen.of(source(family, seed, true, false));
  }

  /** A problem without them. */
  public static Specimen of(Family family, long seed) {
    return Specimen.of(source(family, seed, false, false));
  }

  static Source source(Family family, long seed, boolean computing, boolean containers) {
    RandomProblems problems = new RandomProblems(seed, computing, containers);
    switch (family) {
      case ARBITRARY -> problems.arbitrary();
      case COMPOSED -> problems.composed();
      case MIGRATION -> problems.migration();
      case DESCRIBED -> problems.described();
      case CASES -> problems.cases();
      case SCALAR -> problems.scalar();
    }
    if (problems.dice.percent(25)) {
      problems.draft.weaken(problems.dice);
    }
    String name = family.name().toLowerCase(Locale.ROOT) + "-" + seed + ".beth";
    return new Source(name, problems.draft.text());
  }

  private List<Expr.Name> tables(int keyPercent) {
    List<Expr.Name> tables = new ArrayList<>();
    Type type = types.set(dice.percent(55) ? 0 : 1);
    for (int left = dice.between(1, 2); left > 0; left--) {
      Expr.Name table = draft.declare("T", type);
      tables.add(table);
      if (type.element() instanceof RecordType row && dice.percent(keyPercent)) {
        draft.key(table.name(), List.of(dice.pick(row.labels())));
      }
      type = dice.percent(40) ? type : types.set(dice.percent(70) ? 0 : 1);
    }
    if (dice.percent(20)) {
      tables.add(draft.declare("c", types.atom()));
    }
    return tables;
  }

  private Expr query(Scope scope) {
    return expressions.query(scope, dice.percent(65) ? 1 : 2);
  }

  private void arbitrary() {
    List<Expr.Name> tables = tables(35);
    Scope base = draft.scope();
    for (int left = dice.between(0, 2); left > 0; left--) {
      draft.assume(expressions.quantified(Quantifier.FORALL, base, dice.between(1, 2)));
    }
    List<Expr.Name> views = new ArrayList<>();
    for (int left = dice.between(1, 3); left > 0; left--) {
      views.add(draft.define("V", query(base)));
    }
    if (dice.percent(30)) {
      draft.ask("invert", views, false);
      return;
    } else if (tables.size() > 1 && dice.percent(40)) {
      views.add(dice.pick(tables));
    }
    draft.ask("rewrite " + draft.define("Q", query(base)).name() + " using", views, false);
  }

  private void composed() {
    tables(20);
    Scope base = draft.scope();
    Map<Expr, Expr> definitions = new LinkedHashMap<>();
    List<Expr.Name> views = new ArrayList<>();
    Scope visible = new Scope(List.of());
    for (int left = dice.between(1, 2); left > 0; left--) {
      Expr definition = query(base);
      Expr.Name view = draft.define("V", definition);
      definitions.put(view, definition);
      views.add(view);
      visible = visible.with(view);
    }
    Expr.Name target = draft.define("Q", inline(query(visible), definitions));
    draft.ask("rewrite " + target.name() + " using", views, true);
  }

  private static Expr inline(Expr expr, Map<Expr, Expr> definitions) {
    return expr instanceof Expr.Name
        ? definitions.getOrDefault(expr, expr)
        : Subexpressions.map(expr, child -> inline(child, definitions));
  }

  private void migration() {
    Type table = new SetType(types.row(dice.between(2, 3), dice.pick(List.of(0, 1, 1, 1, 2))));
    List<Expr.Name> stored = new ArrayList<>(List.of(draft.declare("T", table)));
    for (int left = dice.percent(60) ? 1 : 2; left > 0; left--) {
      Expr.Name old = stored.remove(dice.between(0, stored.size() - 1));
      for (String text : new Migration(dice, expressions, draft, old, "").apply()) {
        stored.add(draft.define("V", text));
      }
    }
    draft.ask("invert", stored, !types.hasTwiceOptional());
  }

  private void described() {
    List<Expr.Name> inputs = tables(15);
    Scope scope = draft.scope();
    if (dice.percent(30)) {
      scope = scope.with(describe("H", scope, 1));
    }
    Expr.Name target = describe("O", scope, dice.percent(60) ? 1 : 2);
    draft.ask("synthesize " + target.name() + " from", inputs, true);
  }

  /** A variable that holds all that a comprehension yields and nothing else, said separately. */
  private Expr.Name describe(String stem, Scope scope, int depth) {
    RandomExpressions.Loop loop = expressions.loop(scope, depth);
    Expr head = expressions.head(loop, depth - 1);
    Expr.Name set = draft.declareSampled(stem, new Expr.Comprehension(head, loop.qualifiers()));
    Expr.Name member = expressions.fresh(head.type());
    Expr complete = new Expr.Comparison(Relation.IN, head, set);
    Expr sound = new Expr.Comparison(Relation.EQUAL, member, head);
    for (int i = loop.qualifiers().size() - 1; i >= 0; i--) {
      if (loop.qualifiers().get(i) instanceof Expr.Generator each) {
        complete = new Expr.Quantified(Quantifier.FORALL, each.name(), each.source(), complete);
        sound = new Expr.Quantified(Quantifier.EXISTS, each.name(), each.source(), sound);
      } else {
        Expr condition = ((Expr.Filter) loop.qualifiers().get(i)).condition();
        complete = new Expr.Implies(condition, complete);
        sound = Expr.And.of(List.of(condition, sound));
      }
    }
    draft.assume(complete);
    draft.assume(new Expr.Quantified(Quantifier.FORALL, member.name(), set, sound));
    return set;
  }

  /** Each form pins down {@code {a, b}}, though no one member is shown to be {@code b} outright. */
  private void cases() {
    List<Expr.Name> inputs = tables(10);
    Scope scope = draft.scope();
    Expr a = expressions.query(scope, dice.between(0, 1));
    Expr b = expressions.like(a, scope, 1);
    List<String> forms;
    if (dice.percent(50)) {
      forms =
          List.of(
              "A in O",
              "forall x in A: B in O",
              "forall x in B: B in O",
              "forall s in O: s = A or s = B");
    } else {
      Expr.Name member = draft.declare("m", a.type().element());
      inputs.add(member);
      Expr extra = Expr.SetOf.single(dice.percent(5) ? new Expr.Get(b) : member);
      b = new Expr.SetOperation(Expr.SetOperator.UNION, a, extra);
      forms =
          List.of(
              "forall s in O: A subset s and s subset B",
              "exists s in O: s subset A",
              "exists s in O: B minus A subset s");
    }
    Expr pair = new Expr.SetOf(List.of(a, b), new SetType(a.type()));
    Expr.Name target = draft.declareSampled("O", pair);
    String first = draft.define("L", a).name();
    String second = draft.define("L", b).name();
    for (String form : forms) {
      draft.assume(form.replace("O", target.name()).replace("A", first).replace("B", second));
    }
    draft.ask("synthesize " + target.name() + " from", inputs, true);
  }

  private void scalar() {
    List<Expr.Name> inputs = tables(30);
    Scope scope = draft.scope();
    Expr set = expressions.query(scope, 1);
    Expr.Name target;
    if (dice.percent(30)) {
      Expr truth = expressions.condition(scope, 2);
      target = draft.declareSampled("o", truth);
      draft.assume(new Expr.Implies(truth, target));
      draft.assume(new Expr.Implies(target, truth));
    } else {
      Expr.Name best = expressions.fresh(set.type().element());
      Expr.Name other = expressions.fresh(best.type());
      Relation beats = best.type().isNumeric() ? Relation.AT_LEAST : Relation.EQUAL;
      Expr wins =
          new Expr.Quantified(
              Quantifier.FORALL, other.name(), set, new Expr.Comparison(beats, best, other));
      List<Expr.Qualifier> winners =
          List.of(new Expr.Generator(best.name(), set), new Expr.Filter(wins));
      target = draft.declareSampled("o", new Expr.Get(new Expr.Comprehension(best, winners)));
      draft.assume(target.name() + " in (" + Printer.line(set) + ")");
      draft.assume(inline(wins, Map.of(best, target)));
    }
    draft.ask("synthesize " + target.name() + " from", inputs, true);
  }
}
