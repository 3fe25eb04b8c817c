package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.isNull;
import static beth.rewrite.match.Trees.notNull;
import static beth.rewrite.match.Trees.plain;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.vanishes;
import static beth.rewrite.match.Trees.without;
import static beth.rewrite.match.Trees.zip;
import static beth.sql.PlanCopy.fresh;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * All the ways to read a view, or a part of one.
 *
 * @param branches shapes that divide the view's rows between them
 * @param shapes the branches, and further shapes
 * @param operands the inputs of the definition, if that is an operator which has no normal form
 */
record ViewForm(
    Relation relation,
    Plan definition,
    Set<Relation> tables,
    List<ViewShape> branches,
    List<ViewShape> shapes,
    List<ViewForm> operands) {
  private static final int MOST_SHAPES = 64;

  static ViewForm ofPart(MatchContext context, Plan plan) {
    return of(context, context.standIn(plan), plan);
  }

  /** A view that is one shape. */
  ViewForm only(ViewShape shape) {
    return new ViewForm(
        relation, Plan.Values.ONE_ROW, tables, List.of(shape), List.of(shape), List.of());
  }

  static ViewForm of(MatchContext context, Relation relation, Plan definition) {
    SelectForm whole = NormalForms.of(definition);
    boolean operator =
        !(definition instanceof Plan.Scan) && whole.block().atoms().equals(List.of(definition));
    List<SelectForm> forms = each(NormalForms.branches(whole), context::reduce);
    List<ViewShape> branches = new ArrayList<>();
    List<ViewShape> shapes = new ArrayList<>();

    for (SelectForm form : forms) {
      Map<Set<Integer>, Optional<Scalar>> selectors = new HashMap<>();
      Function<Set<Integer>, Optional<Scalar>> selector =
          valued ->
              selectors.computeIfAbsent(
                  valued, unused -> selector(context, relation, forms, form, valued));
      ViewShape shape = new ViewShape(relation, form, List.of(), selector, List.of(), false);
      if (!operator || forms.size() > 1) {
        branches.add(withStandIns(context, shape));
      }
      narrow(context, shape, shapes);
    }
    return new ViewForm(
        relation,
        definition,
        context.tables(definition),
        branches,
        concat(branches, shapes),
        operator && forms.size() == 1
            ? each(
                definition instanceof Plan.SetOperation set
                    ? NormalForms.sides(set)
                    : definition.inputs(),
                input -> ofPart(context, input))
            : List.of());
  }

  /** Adds the halves of full joins, the rows under windows, and semijoins as joins. */
  private static void narrow(MatchContext context, ViewShape shape, List<ViewShape> shapes) {
    SelectForm form = shape.form();
    List<ViewShape> found = new ArrayList<>();
    for (Plan atom : form.block().atoms()) {
      if (atom instanceof Plan.Join join) {
        for (Plan side : join.inputs()) {
          List<Integer> padded =
              IntStream.range(0, form.outputs().size())
                  .filter(i -> vanishes(shape.meanings().get(i), side.columns()))
                  .boxed()
                  .toList();
          found.add(
              shape.as(
                  form.splice(atom, NormalForms.preserving(join, side.equals(join.left()))),
                  concat(shape.padded(), List.of(padded)),
                  shape.inflated()));
        }
      } else if (atom instanceof Plan.Window window) {
        SelectForm input = NormalForms.flat(fresh(window.input()));
        List<Scalar> unknown = each(window.calls(), call -> call.call().column().fresh().ref());
        found.add(
            shape.as(
                form.splice(atom, input.select(concat(input.outputs(), unknown))),
                shape.padded(),
                shape.inflated()));
      }
    }
    new JoinReduction(context)
        .withNestedJoins(form)
        .ifPresent(nested -> found.add(shape.as(nested, shape.padded(), shape.inflated())));
    if (found.isEmpty()) {
      JoinReduction.withSemijoinsAsJoins(form)
          .ifPresent(joined -> found.add(shape.as(joined, shape.padded(), true)));
    }
    for (ViewShape narrower : found) {
      if (shapes.size() < MOST_SHAPES) {
        shapes.add(withStandIns(context, narrower));
        narrow(context, narrower, shapes);
      }
    }
  }

  private static ViewShape withStandIns(MatchContext context, ViewShape shape) {
    List<ViewForm> parts = new ArrayList<>();
    SelectForm form =
        shape
            .form()
            .with(
                withStandIns(context, shape.form().block(), shape.form().block().columns(), parts));
    return new ViewShape(
        shape.relation(), form, parts, shape.selector(), shape.padded(), shape.inflated());
  }

  private static JoinBlock withStandIns(
      MatchContext context, JoinBlock block, Set<Column> lateral, List<ViewForm> parts) {
    List<Plan> atoms = new ArrayList<>();
    for (Plan atom : block.atoms()) {
      if (atom instanceof Plan.Scan || touches(new Scalar.Exists(atom), lateral)) {
        atoms.add(atom);
      } else {
        parts.add(ofPart(context, atom));
        atoms.add(new Plan.Scan(parts.get(parts.size() - 1).relation(), atom.columns()));
      }
    }
    return new JoinBlock(
        atoms,
        each(block.optionals(), optional -> withStandIns(context, optional, lateral, parts)),
        block.where());
  }

  /** Tests that hold in one branch, of which each other branch fails one. */
  private static Optional<Scalar> selector(
      MatchContext context,
      Relation relation,
      List<SelectForm> forms,
      SelectForm own,
      Set<Integer> valued) {
    if (forms.size() == 1) {
      return Optional.of(Scalar.Literal.TRUE);
    }
    List<Scalar> meanings = own.unkeyed(own.outputs());
    List<Scalar> columns = refs(relation.columns());
    RowFacts facts = context.facts(own.block()).and(own.block().where());
    List<Scalar> tests = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      Scalar meaning = meanings.get(i);
      if (isNull(meaning)) {
        tests.add(new Scalar.IsNull(columns.get(i)));
      } else if (plain(meaning) && Algebra.reads(meaning).isEmpty()) {
        tests.add(0, new Scalar.Comparison(Scalar.Comparator.EQUAL, columns.get(i), meaning));
      } else if (valued.contains(i) || facts.hasValue(meaning)) {
        tests.add(notNull(columns.get(i)));
      }
    }
    ColumnPool pool = ColumnPool.of(context, meanings, columns);
    those(own.block().where(), Trees::plain)
        .forEach(condition -> attempt(() -> pool.express(condition)).ifPresent(tests::add));
    Set<Scalar> chosen = new LinkedHashSet<>();
    for (SelectForm other : without(forms, own)) {
      RowFacts there = context.facts(other.block()).and(other.block().where());
      Map<Column, Scalar> values = zip(relation.columns(), other.unkeyed(other.outputs()));
      Optional<Scalar> test =
          concat(chosen, tests).stream()
              .filter(t -> there.refutes(Algebra.substitute(t, values)))
              .findFirst();
      if (test.isEmpty()) {
        return Optional.empty();
      }
      chosen.add(test.get());
    }
    return Optional.of(Algebra.and(chosen));
  }
}
