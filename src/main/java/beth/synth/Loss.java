package beth.synth;

import beth.nrc.Deadline;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.refute.Counterexample;
import beth.refute.Judge;
import beth.syntax.Printer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says in one sentence what a counterexample shows to be lost, by how its instances differ. */
public final class Loss {
  private static final int LONGEST_EXAMPLE = 70;

  private final Task task;
  private final Counterexample pair;

  private Loss(Task task, Counterexample pair) {
    this.task = task;
    this.pair = pair;
  }

  /** Such as "The inputs do not determine the field title of Posts." */
  public static String of(Task task, Counterexample pair) {
    return "The inputs do not determine " + new Loss(task, pair).phrase() + ".";
  }

  private String phrase() {
    Specification specification = task.specification();
    List<String> changed = new ArrayList<>(specification.variables().keySet());
    changed.retainAll(specification.reachedFrom(task.targets()));
    changed.removeIf(name -> value(name, true).equals(value(name, false)));
    if (changed.size() == 2 && trade(changed.get(0), changed.get(1))) {
      return "which members belong to %s and which to %s"
          .formatted(Printer.name(changed.get(0)), Printer.name(changed.get(1)));
    }
    String name =
        changed.size() == 1
            ? changed.get(0)
            : task.targets().stream()
                .filter(target -> !value(target, true).equals(value(target, false)))
                .findFirst()
                .orElseThrow();
    Type type = specification.typeOf(name);
    return phrase(name, Printer.name(name), type, value(name, true), value(name, false))
        + (task.targets().contains(name) ? "" : ", on which " + task.name() + " depends");
  }

  private Value value(String name, boolean first) {
    Specification specification = task.specification();
    Expr object = new Expr.Name(name, specification.typeOf(name));
    return new Evaluator(first ? pair.first() : pair.second(), pair.defaults(), Deadline.never())
        .value(specification.withDefinitions(object, List.of()));
  }

  /** Whether two sets have the same members between them in both instances. */
  private boolean trade(String one, String other) {
    Type type = task.specification().typeOf(one);
    return type.isCollection()
        && type.equals(task.specification().typeOf(other))
        && union(List.of(value(one, true), value(other, true)))
            .equals(union(List.of(value(one, false), value(other, false))));
  }

  private static Set<Value> union(List<Value> sets) {
    return sets.stream().flatMap(set -> set.members().stream()).collect(Collectors.toSet());
  }

  private String phrase(String object, String place, Type type, Value a, Value b) {
    if (type instanceof Type.RecordType record) {
      String label =
          record.fields().keySet().stream()
              .filter(field -> !a.field(field).equals(b.field(field)))
              .findFirst()
              .orElseThrow();
      return phrase("", inside(place, label), record.field(label), a.field(label), b.field(label));
    } else if (!type.isCollection()) {
      return "the value of " + place;
    } else if (type.element().isCollection() && union(a.members()).equals(union(b.members()))) {
      return "how the members of " + place + " are grouped";
    }
    return ofRows(object, place, type.element(), a.members(), b.members())
        .orElseGet(() -> example(place, type.element(), a.members(), b.members()));
  }

  /** What is lost if the rows agree but for some fields. */
  private Optional<String> ofRows(
      String object, String place, Type type, List<Value> a, List<Value> b) {
    if (!(type instanceof Type.RecordType row) || row.fields().size() < 2) {
      return Optional.empty();
    }
    List<String> labels = List.copyOf(row.fields().keySet());
    for (int i = labels.size() - 1; i >= 0; i--) {
      String label = labels.get(i);
      List<String> rest = labels.stream().filter(other -> !other.equals(label)).toList();
      if (!columns(a, rest).equals(columns(b, rest))) {
        continue;
      }
      Type field = row.field(label);
      if (field.isCollection() && unnested(a, rest, label).equals(unnested(b, rest, label))) {
        return Optional.of("how " + inside(place, label) + " is divided among the rows");
      } else if (columns(a, List.of(label)).equals(columns(b, List.of(label)))) {
        String partner =
            rest.stream()
                .filter(o -> !columns(a, List.of(o, label)).equals(columns(b, List.of(o, label))))
                .findFirst()
                .map(other -> inside(place, other))
                .orElse("row");
        return Optional.of("which " + inside(place, label) + " goes with which " + partner);
      } else if ((field.isCollection() || field instanceof Type.RecordType) && keyed(a, b, rest)) {
        Value mine = a.stream().filter(one -> !b.contains(one)).findFirst().orElseThrow();
        Value twin =
            b.stream()
                .filter(one -> columns(List.of(one, mine), rest).size() == 1)
                .findFirst()
                .orElseThrow();
        return Optional.of(
            phrase("", inside(place, label), field, mine.field(label), twin.field(label)));
      }
      return Optional.of(
          fields(
              place, labels.stream().filter(o -> o.equals(label) || isFree(object, o)).toList()));
    }
    List<String> lost = labels.stream().filter(label -> isFree(object, label)).toList();
    List<String> rest = labels.stream().filter(label -> !lost.contains(label)).toList();
    return !rest.isEmpty() && columns(a, rest).equals(columns(b, rest))
        ? Optional.of(fields(place, lost))
        : Optional.empty();
  }

  private static String fields(String place, List<String> labels) {
    return (labels.size() == 1 ? "the field " : "the fields ")
        + (listed(labels.stream().map(Printer::label).toList()) + " of " + place);
  }

  /** Whether some fields, in which the two sides agree, tell the rows of each apart. */
  private static boolean keyed(List<Value> a, List<Value> b, List<String> labels) {
    return a.size() == b.size() && columns(a, labels).size() == a.size();
  }

  /** A shrunk counterexample shows one lost field. Changing another may give one as well. */
  private boolean isFree(String variable, String label) {
    Value rows = pair.first().get(variable);
    if (rows == null) {
      return false;
    }
    List<Value> changed = new ArrayList<>();
    for (Value row : rows.members()) {
      Map<String, Value> fields = new HashMap<>(((Value.RecordValue) row).fields());
      Value old = row.field(label);
      if (old instanceof Value.Text text) {
        fields.put(label, new Value.Text(text.text() + "'"));
      } else if (old instanceof Value.Int || old instanceof Value.Decimal) {
        fields.put(label, Value.number(old.decimal().add(BigDecimal.ONE)));
      }
      changed.add(new Value.RecordValue(fields));
    }
    Map<String, Value> other = new LinkedHashMap<>(pair.first());
    other.put(variable, new Value.SetValue(changed));
    return new Judge(task, Deadline.never())
        .confirms(new Counterexample(pair.first(), other, pair.functions()));
  }

  private static Set<List<Value>> columns(List<Value> rows, List<String> labels) {
    return rows.stream()
        .map(row -> labels.stream().map(row::field).toList())
        .collect(Collectors.toSet());
  }

  private static Set<List<Object>> unnested(List<Value> rows, List<String> rest, String label) {
    Set<List<Object>> pairs = new HashSet<>();
    for (Value row : rows) {
      row.field(label).members().forEach(m -> pairs.add(List.of(columns(List.of(row), rest), m)));
    }
    return pairs;
  }

  private static String example(String place, Type type, List<Value> a, List<Value> b) {
    Value lonely =
        Stream.concat(a.stream(), b.stream())
            .filter(member -> a.contains(member) != b.contains(member))
            .findFirst()
            .orElseThrow();
    return membership(
        place, type instanceof Type.RecordType ? "row" : "member", Printer.value(lonely, type));
  }

  /** The phrase for a row or a member that only one side has. A long one is not shown. */
  public static String membership(String place, String noun, String example) {
    return example.length() > LONGEST_EXAMPLE || example.contains("\n")
        ? "which " + noun + "s " + place + " has"
        : "whether " + place + " has a " + noun + " such as " + example;
  }

  private static String inside(String place, String label) {
    return place + "." + Printer.label(label);
  }

  /** Such as "a, b and c". */
  public static String listed(List<String> items) {
    int last = items.size() - 1;
    return (last == 0 ? "" : String.join(", ", items.subList(0, last)) + " and ") + items.get(last);
  }
}
