package beth.simplify;

import beth.logic.Formula;
import beth.logic.Item;
import beth.logic.Operation;
import beth.logic.Query;
import beth.logic.Row;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Defaults;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.Predicate;

/**
 * An item compiled for quick evaluation on samples. It only filters candidates, so a fault here
 * could cost time or elegance, never correctness.
 */
final class CompiledItem {
  /** Evaluation gives up past this many rows. A candidate that is so slow is not wanted anyway. */
  private static final int MOST_STEPS = 100_000;

  /** Stands for a result that is known to be wrong, or that took too long. */
  static final int NO_VALUE = -1;

  private final Codes codes;
  private final Map<Row, int[][]> cells = new HashMap<>();
  private final IntSupplier value;
  private final List<Row> free;
  private final List<int[][]> freeCells;
  private Defaults defaults = Defaults.PLAIN;
  private int expected;
  private int steps;

  /** Runs the loops of a block. The sink, and so the result, is false to stop early. */
  private interface Loop {
    boolean run(Predicate<int[]> sink);
  }

  private static final class TooSlow extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooSlow() {
      super(null, null, false, false);
    }
  }

  CompiledItem(Item item, Set<Row> inputs, Codes codes) {
    this.codes = codes;
    this.value = item instanceof Query query ? query(query, true) : item(item);
    this.free = cells.keySet().stream().filter(inputs::contains).toList();
    this.freeCells = free.stream().map(this::cell).toList();
  }

  /** Whether the item has the given value, when the input rows have theirs. */
  boolean yields(int wanted, Map<Row, int[]> inputs, Defaults choice) {
    for (int i = 0; i < free.size(); i++) {
      freeCells.get(i)[0] = Objects.requireNonNull(inputs.get(free.get(i)));
    }
    defaults = choice;
    expected = wanted;
    steps = 0;
    try {
      return value.getAsInt() == wanted;
    } catch (TooSlow e) {
      return false;
    }
  }

  /** The rows that the last evaluation visited. */
  int steps() {
    return steps;
  }

  private int[][] cell(Row row) {
    return cells.computeIfAbsent(row, unused -> new int[1][]);
  }

  private int[][] members(IntSupplier set) {
    int[][] members = codes.members(set.getAsInt());
    steps += 1 + members.length;
    if (steps > MOST_STEPS) {
      throw new TooSlow();
    }
    return members;
  }

  private IntSupplier item(Item item) {
    if (item instanceof Term.Variable variable) {
      int[][] cell = cell(variable.row());
      int index = variable.index();
      return () -> cell[0][index];
    } else if (item instanceof Term.Constant constant) {
      int code = codes.of(constant.value());
      return () -> code;
    } else if (item instanceof Item.Choice choice) {
      BooleanSupplier condition = formula(choice.condition());
      IntSupplier yes = item(choice.yes());
      IntSupplier no = item(choice.no());
      return () -> condition.getAsBoolean() ? yes.getAsInt() : no.getAsInt();
    } else if (item instanceof Query query) {
      return query(query, false);
    } else if (item instanceof Term.Compound compound) {
      return computed(compound.operation(), items(compound.arguments()));
    } else if (item instanceof Item.Computed computed) {
      return computed(computed.operation(), items(computed.arguments()));
    }
    Type type = item.type();
    if (item instanceof Item.Only only) {
      IntSupplier set = query(only.set(), false);
      return () -> {
        int[][] members = members(set);
        return members.length == 1 ? members[0][only.leaf()] : codes.of(defaults.of(type));
      };
    }
    return () -> codes.of(defaults.of(type));
  }

  private IntSupplier computed(Operation operation, IntSupplier[] arguments) {
    return () -> {
      steps += 4;
      List<Value> values = Arrays.stream(row(arguments)).mapToObj(codes::atom).toList();
      return codes.of(operation.apply(values, defaults::of));
    };
  }

  private IntSupplier query(Query query, boolean outermost) {
    List<Loop> blocks = new ArrayList<>();
    for (Query.Block block : query.blocks()) {
      Schedule schedule = Schedule.of(block);
      int needed = schedule.generators().size();
      while (needed > 0
          && !Terms.any(block.head(), schedule.generators().get(needed - 1).row()::owns)) {
        needed--;
      }
      blocks.add(loop(schedule, 0, needed, items(block.head())));
    }
    return () -> {
      List<int[]> rows = new ArrayList<>();
      for (Loop block : blocks) {
        if (!block.run(row -> (!outermost || codes.contains(expected, row)) && rows.add(row))) {
          return NO_VALUE;
        }
      }
      return codes.set(rows);
    };
  }

  /** Generators past those that the head needs stop at their first match. */
  private Loop loop(Schedule schedule, int level, int needed, IntSupplier[] head) {
    BooleanSupplier condition = junction(true, schedule.conditions().get(level));
    if (level == needed) {
      BooleanSupplier rest = exists(schedule, level);
      return sink -> !(condition.getAsBoolean() && rest.getAsBoolean()) || sink.test(row(head));
    }
    IntSupplier set = item(schedule.generators().get(level).set());
    int[][] cell = cell(schedule.generators().get(level).row());
    Loop inner = loop(schedule, level + 1, needed, head);
    return sink -> {
      if (condition.getAsBoolean()) {
        for (int[] member : members(set)) {
          cell[0] = member;
          if (!inner.run(sink)) {
            return false;
          }
        }
      }
      return true;
    };
  }

  private BooleanSupplier exists(Schedule schedule, int level) {
    if (level == schedule.generators().size()) {
      return () -> true;
    }
    Query.Generator generator = schedule.generators().get(level);
    BooleanSupplier condition = junction(true, schedule.conditions().get(level + 1));
    BooleanSupplier rest = exists(schedule, level + 1);
    return quantified(
        true,
        generator.row(),
        generator.set(),
        () -> condition.getAsBoolean() && rest.getAsBoolean());
  }

  private IntSupplier[] items(List<? extends Item> items) {
    IntSupplier[] compiled = new IntSupplier[items.size()];
    for (int i = 0; i < compiled.length; i++) {
      compiled[i] = item(items.get(i));
    }
    return compiled;
  }

  private static int[] row(IntSupplier[] items) {
    int[] row = new int[items.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = items[i].getAsInt();
    }
    return row;
  }

  private BooleanSupplier formula(Formula formula) {
    if (formula instanceof Formula.Equality f) {
      IntSupplier left = item(f.left());
      IntSupplier right = item(f.right());
      return () -> (left.getAsInt() == right.getAsInt()) == f.positive();
    } else if (formula instanceof Formula.Order f) {
      IntSupplier low = item(f.low());
      IntSupplier high = item(f.high());
      return () -> codes.compareAtoms(low.getAsInt(), high.getAsInt()) < (f.strict() ? 0 : 1);
    } else if (formula instanceof Formula.Membership f) {
      IntSupplier set = item(f.set());
      IntSupplier[] element = items(f.element());
      return () -> codes.contains(set.getAsInt(), row(element)) == f.positive();
    } else if (formula instanceof Formula.Junction f) {
      return junction(f.conjunctive(), f.parts());
    }
    Formula.Quantified f = (Formula.Quantified) formula;
    return quantified(f.existential(), f.row(), f.set(), formula(f.body()));
  }

  private BooleanSupplier junction(boolean conjunctive, List<Formula> parts) {
    BooleanSupplier[] compiled = new BooleanSupplier[parts.size()];
    int cheap = 0;
    int costly = compiled.length;
    for (Formula part : parts) {
      boolean compound = part instanceof Formula.Quantified || part instanceof Formula.Junction;
      compiled[compound ? --costly : cheap++] = formula(part);
    }
    return () -> {
      for (BooleanSupplier part : compiled) {
        if (part.getAsBoolean() != conjunctive) {
          return !conjunctive;
        }
      }
      return conjunctive;
    };
  }

  private BooleanSupplier quantified(
      boolean existential, Row row, Term range, BooleanSupplier body) {
    IntSupplier set = item(range);
    int[][] cell = cell(row);
    return () -> {
      for (int[] member : members(set)) {
        cell[0] = member;
        if (body.getAsBoolean() == existential) {
          return existential;
        }
      }
      return !existential;
    };
  }
}
