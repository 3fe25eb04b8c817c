package beth.kernel;

import beth.logic.Opaque;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Widening;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A reduction of one task to another. Making one checks it, and {@link Theorem#after} uses it. In
 * the rules, {@code S ⊢ I → T : p} says that under S the program p over I equals T.
 */
public sealed interface Lemma {
  /** The task that is reduced. */
  Task task();

  /** The task that is left to prove. */
  Task rest();

  //  S, let X = e ⊢ I → T : p
  //  ------------------------  X is new
  //       S ⊢ I → T : p
  /** Names an expression, so that later lemmas can speak of it. */
  record Definition(Task task, String name, Expr value) implements Lemma {
    public Definition {
      Set<String> objects = objects(task.specification());
      if (objects.contains(name)) {
        throw new IllegalArgumentException("the name " + name + " is taken");
      } else if (!objects.containsAll(Subexpressions.freeNames(value))) {
        throw new IllegalArgumentException("the definition reads an object that does not exist");
      }
    }

    @Override
    public Task rest() {
      return defining(task, name, value);
    }
  }

  //  S before X ⊢ X = e      S with let X = e ⊢ I → T : p
  //  ----------------------------------------------------  e reads only what is before X
  //                     S ⊢ I → T : p
  /** Gives a let another definition, which has been proved equal to its own. */
  record Redefinition(Task task, String name, Consequence equality) implements Lemma {
    public Redefinition {
      Specification before = before(task.specification(), name);
      Expr value = equality.valueOf(new Expr.Name(name, before.typeOf(name)), before);
      Set<String> read = Subexpressions.freeNames(value);
      if (read.contains(name) || !objects(before).containsAll(read)) {
        throw new IllegalArgumentException("the new definition reads more than earlier objects");
      } else if (!value.type().equals(before.typeOf(name))) {
        throw new IllegalArgumentException("the new definition has another type");
      }
    }

    /**
     * What the equation may rest on: the definitions up to the let's own, and the assumptions about
     * earlier objects. The specification then has the same instances with either definition.
     */
    public static Specification before(Specification whole, String name) {
      List<String> names = new ArrayList<>(whole.definitions().keySet());
      int place = names.indexOf(name);
      if (place < 0) {
        throw new IllegalArgumentException("only a let can be redefined");
      }
      Map<String, Expr> definitions = new LinkedHashMap<>(whole.definitions());
      names.subList(place + 1, names.size()).forEach(definitions::remove);
      List<String> later = names.subList(place, names.size());
      List<Specification.Assumption> assumptions = new ArrayList<>(whole.assumptions());
      assumptions.removeIf(
          a -> !Collections.disjoint(Subexpressions.freeNames(a.formula()), later));
      return new Specification(whole.variables(), definitions, assumptions, whole.hidden());
    }

    @Override
    public Task rest() {
      return defining(task, name, equality.rightSide());
    }
  }

  //  S ⊢ I → X : p      S ⊢ I, X → T : q
  //  -----------------------------------  X is one or more objects, none of them in I
  //      S ⊢ I → T : let X = p; q
  /** Makes inputs of objects that the inputs determine. */
  record Recovery(Task task, Theorem theorem) implements Lemma {
    public Recovery {
      List<String> objects = theorem.task().targets();
      if (!theorem.task().equals(goal(task, objects)) || !theorem.lemmas().isEmpty()) {
        throw new IllegalArgumentException("the lemma is not proved directly from these inputs");
      }
    }

    /** The task of recovering some objects. */
    public static Task goal(Task task, List<String> objects) {
      if (objects.isEmpty()
          || Set.copyOf(objects).size() < objects.size()
          || !Collections.disjoint(objects, task.inputs())) {
        throw new IllegalArgumentException("name each object once, and no input");
      }
      return new Task(task.specification(), task.inputs(), objects);
    }

    @Override
    public Task rest() {
      List<String> known = new ArrayList<>(task.inputs());
      known.addAll(theorem.task().targets());
      return new Task(task.specification(), known, task.targets());
    }
  }

  //  S° ⊢ I → T : p°
  //  ---------------  ° makes functions of ?? and null
  //   S ⊢ I → T : p
  /** Proves a program right for every meaning of {@code ??}, by way of {@link Opaque}. */
  record Abstraction(Task task, Expr program) implements Lemma {
    public Abstraction {
      if (!Widening.alike(program.type(), task.target().type())) {
        throw new IllegalArgumentException("the program has another type than the target");
      }
    }

    @Override
    public Task rest() {
      return Opaque.task(task);
    }

    /** The program as the task that is left must prove it. */
    public Expr restated() {
      return Opaque.program(task, program);
    }
  }

  private static Set<String> objects(Specification specification) {
    Set<String> names = new HashSet<>(specification.variables().keySet());
    names.addAll(specification.definitions().keySet());
    return names;
  }

  /** A new name comes last, and an old one keeps its place. */
  private static Task defining(Task task, String name, Expr value) {
    Specification old = task.specification();
    Map<String, Expr> definitions = new LinkedHashMap<>(old.definitions());
    definitions.put(name, value);
    Specification changed =
        new Specification(old.variables(), definitions, old.assumptions(), old.hidden());
    return new Task(changed, task.inputs(), task.targets());
  }
}
