package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.FromRange.Field;
import beth.sql.read.FromRange.Member;
import beth.sql.read.SqlExpression.Collated;
import beth.sql.read.SqlExpression.Conversion;
import beth.sql.read.SqlExpression.Expanded;
import beth.sql.read.SqlExpression.Inner;
import beth.sql.read.SqlExpression.Invocation;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlExpression.Numeral;
import beth.sql.read.SqlExpression.Operation;
import beth.sql.read.SqlExpression.Row;
import beth.sql.read.SqlExpression.Star;
import beth.sql.read.SqlQuery.Combined;
import beth.sql.read.SqlQuery.Item;
import beth.sql.read.SqlQuery.Ordered;
import beth.sql.read.SqlQuery.Select;
import beth.sql.read.SqlQuery.With;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The items of a select list, with its stars expanded, and their names. */
final class SelectList {
  private final BindingContext context;
  private final NameScope scope;
  final List<Item> items = new ArrayList<>();
  final List<Identifier> names = new ArrayList<>();

  SelectList(BindingContext context, NameScope scope, List<Item> written) {
    this.context = context;
    this.scope = scope;
    for (Item item : written) {
      items.addAll(item.value() instanceof Star star ? expanded(star) : List.of(item));
    }
    for (Item item : items) {
      names.add(item.alias().orElseGet(() -> name(item.value())));
    }
  }

  private List<Item> expanded(Star star) {
    List<Field> fields =
        star.table().isEmpty()
            ? scope.range.visible()
            : scope
                .member(star.at(), star.table(), true)
                .or(() -> scope.member(star.at(), star.table(), false))
                .map(Member::fields)
                .orElseGet(() -> foreign(star));
    if (scope.range.members().isEmpty()) {
      throw context.error(star.at(), "* needs a FROM");
    } else if (!EmptyValues.empties(scope.range.plan())
        && scope.range.members().stream()
            .anyMatch(
                member ->
                    member.open() && (star.table().isEmpty() || member.fields().equals(fields)))) {
      throw context.unsupported(star.at(), "a star for the unknown columns of an empty VALUES");
    }
    Map<Field, Item> all = new LinkedHashMap<>();
    fields.forEach(
        field -> all.put(field, new Item(new Expanded(star.at(), field), Optional.empty())));
    star.excluded().forEach(name -> named(star, name, fields).forEach(all::remove));
    for (Item item : star.replaced()) {
      Identifier name =
          item.alias()
              .orElseThrow(
                  () ->
                      context.error(
                          item.value().at(), "REPLACE needs AS and the name of a column"));
      named(star, name, fields).forEach(field -> all.replace(field, item));
    }
    return List.copyOf(all.values());
  }

  private List<Field> foreign(Star star) {
    if (scope.chain().stream()
        .anyMatch(level -> level.member(star.at(), star.table(), false).isPresent())) {
      throw context.unsupported(star.at(), "a star for a table of an enclosing query");
    }
    throw scope.noTable(star.at(), star.table());
  }

  private List<Field> named(Star star, Identifier name, List<Field> fields) {
    List<Field> found = SqlNames.find(context.dialect, name, fields, Field::name);
    if (found.isEmpty()) {
      throw context.error(star.at(), "this star has no column '" + name + "'");
    }
    return found;
  }

  /** The name that the engine gives an item without an alias. */
  private Identifier name(SqlExpression value) {
    if (value instanceof Expanded expanded) {
      return expanded.field().name();
    } else if (value instanceof Name name) {
      Identifier word = name.path().get(name.path().size() - 1);
      // A column keeps the spelling with which it was declared.
      return SqlNames.find(
              context.dialect,
              word,
              scope.range.members().stream().flatMap(m -> m.fields().stream()).toList(),
              Field::name)
          .stream()
          .map(Field::name)
          .findFirst()
          .orElse(word);
    }
    Optional<Identifier> numbered =
        context
            .calciteName(names.size())
            .filter(
                name -> items.stream().noneMatch(item -> item.alias().equals(Optional.of(name))));
    if (numbered.isPresent()) {
      return numbered.get();
    }
    Identifier text = new Identifier(context.text(value.at()), true);
    if (!context.dialect.meansPostgres()) {
      return text;
    }
    Identifier usual = strongName(value).orElseGet(() -> weakName(value));
    // A view that has one name twice is not PostgreSQL's, but it is SQLite's.
    return context.dialect == SqlDialect.PORTABLE && names.contains(usual) ? text : usual;
  }

  private Optional<Identifier> strongName(SqlExpression value) {
    if (value instanceof Name name) {
      return Optional.of(name.path().get(name.path().size() - 1));
    } else if (value instanceof Invocation call) {
      Identifier name = call.path().get(call.path().size() - 1);
      return Optional.of(
          name.quoted()
              ? name
              : Identifier.of(name.folded().equals("trim") ? "btrim" : name.folded()));
    } else if (value instanceof Conversion cast) {
      return strongName(cast.operand());
    } else if (value instanceof Collated collated) {
      return strongName(collated.operand());
    } else if (value instanceof Inner inner) {
      return inner.exists() ? Optional.of(Identifier.of("exists")) : firstName(inner.query());
    } else if (value instanceof Operation operation && operation.operator().startsWith("case")) {
      return strongName(operation.operands().get(operation.operands().size() - 1));
    } else if (value instanceof Operation operation && operation.operator().equals("[]")) {
      return strongName(operation.operands().get(0));
    } else if (value instanceof Operation operation
        && operation.operator().matches("array|timezone|overlaps")) {
      return Optional.of(Identifier.of(operation.operator()));
    }
    return value instanceof Row ? Optional.of(Identifier.of("row")) : Optional.empty();
  }

  private Optional<Identifier> firstName(SqlQuery query) {
    if (query instanceof Select select) {
      return select.items().stream()
          .findFirst()
          .flatMap(item -> item.alias().or(() -> strongName(item.value())));
    } else if (query instanceof Ordered ordered) {
      return firstName(ordered.body());
    } else if (query instanceof With with) {
      return firstName(with.body());
    }
    return query instanceof Combined combined ? firstName(combined.left()) : Optional.empty();
  }

  private static Identifier weakName(SqlExpression value) {
    if (value instanceof Conversion cast) {
      return new Identifier(Conversions.code(cast.element()), true);
    }
    return new Identifier(
        value instanceof Operation operation && operation.operator().startsWith("case")
            ? "case"
            : "?column?",
        true);
  }

  /** The position of the item that a number or a name of the list refers to, if it is one. */
  OptionalInt position(SqlExpression key, IntFunction<Object> meaning) {
    if (key instanceof Numeral number && number.digits().matches("-?\\d+")) {
      int position = number.digits().length() > 9 ? 0 : Integer.parseInt(number.digits());
      if (position < 1 || position > items.size()) {
        throw context.error(key.at(), "the select list has no column " + number.digits());
      }
      return OptionalInt.of(position - 1);
    } else if (key instanceof Name name && name.path().size() == 1) {
      List<Integer> found =
          SqlNames.find(
              context.dialect,
              name.path().get(0),
              IntStream.range(0, items.size()).boxed().toList(),
              names::get);
      if (found.size() > 1 && found.stream().map(meaning::apply).distinct().count() > 1) {
        throw context.error(key.at(), "the column name '" + name.path().get(0) + "' is ambiguous");
      }
      return found.stream().mapToInt(Integer::intValue).findFirst();
    }
    return OptionalInt.empty();
  }
}
