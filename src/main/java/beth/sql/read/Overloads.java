package beth.sql.read;

import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.SqlType.Collation;
import beth.sql.read.Builtins.Signature;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Chooses among the signatures of a built-in, in the steps that PostgreSQL takes. */
record Overloads(Conversions conversions, List<Signature> signatures, boolean operator) {
  private static final String UNTYPED = "";

  /** A call with its arguments converted. */
  record Resolved(String category, List<Scalar> arguments, SqlType type) {}

  private record Candidate(Signature signature, List<String> parameters) {}

  /** Nothing if no signature fits, or if several fit equally well. */
  Optional<Resolved> resolve(List<Scalar> arguments) {
    return choose(arguments)
        .map(
            chosen -> {
              List<Scalar> converted =
                  conversions.convert(
                      arguments, all -> choose(all).map(c -> places(c, all)).orElse(List.of()));
              return new Resolved(
                  chosen.signature().category(), converted, result(chosen, converted));
            });
  }

  private Optional<Candidate> choose(List<Scalar> arguments) {
    List<String> codes = new ArrayList<>();
    for (Scalar argument : arguments) {
      codes.add(Conversions.isUntyped(argument) ? UNTYPED : Conversions.code(argument.type()));
    }
    List<Candidate> left = new ArrayList<>();
    for (Signature signature : signatures) {
      List<String> parameters = signature.parameters(codes.size());
      if (parameters.size() == codes.size()
          && count(codes, i -> !accepts(parameters.get(i), codes.get(i))) == 0) {
        left.add(new Candidate(signature, parameters));
      }
    }
    List<String> typed = codes.stream().filter(code -> !code.equals(UNTYPED)).distinct().toList();
    if (operator && typed.size() == 1) {
      keepBest(left, c -> c.parameters().stream().allMatch(typed.get(0)::equals) ? 1 : 0);
    }
    keepBest(left, c -> count(codes, i -> c.parameters().get(i).equals(codes.get(i))));
    keepBest(left, c -> count(codes, i -> isNatural(c.parameters().get(i), codes.get(i))));
    if (!conversions.dialect().meansPostgres()) {
      // These engines take the nearest type, which the table lists first.
      return left.stream().findFirst();
    }
    for (int i = 0; i < codes.size(); i++) {
      int position = i;
      if (codes.get(i).equals(UNTYPED)) {
        keepBest(
            left, c -> Conversions.family(c.parameters().get(position)).equals("string") ? 1 : 0);
        if (left.stream()
                .map(c -> Conversions.family(c.parameters().get(position)))
                .distinct()
                .count()
            == 1) {
          keepBest(left, c -> Conversions.isPreferred(c.parameters().get(position)) ? 1 : 0);
        }
      }
    }
    if (typed.size() == 1) {
      keepBest(left, c -> c.parameters().stream().allMatch(p -> accepts(p, typed.get(0))) ? 1 : 0);
    }
    return left.size() == 1 ? Optional.of(left.get(0)) : Optional.empty();
  }

  private boolean accepts(String parameter, String code) {
    return code.equals(UNTYPED)
        || parameter.equals("any")
        || parameter.equals("T")
        || conversions.converts(code, parameter);
  }

  private boolean isNatural(String parameter, String code) {
    return parameter.equals(code)
        || (conversions.dialect().meansPostgres()
            && Conversions.isPreferred(parameter)
            && Conversions.family(parameter).equals(Conversions.family(code)));
  }

  private static long count(List<String> codes, IntPredicate test) {
    return IntStream.range(0, codes.size()).filter(test).count();
  }

  private static void keepBest(List<Candidate> candidates, ToLongFunction<Candidate> score) {
    if (candidates.size() > 1) {
      long best = candidates.stream().mapToLong(score).max().orElseThrow();
      candidates.removeIf(candidate -> score.applyAsLong(candidate) < best);
    }
  }

  private static List<Scalar> generic(Candidate chosen, List<Scalar> arguments) {
    return IntStream.range(0, arguments.size())
        .filter(i -> chosen.parameters().get(i).equals("T"))
        .mapToObj(arguments::get)
        .toList();
  }

  private List<SqlType> places(Candidate chosen, List<Scalar> arguments) {
    SqlType common = conversions.common("this function", generic(chosen, arguments));
    List<SqlType> places = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      String parameter = chosen.parameters().get(i);
      places.add(
          switch (parameter) {
            case "T" -> common;
            case "any" -> conversions.settle(arguments.get(i)).type();
            default -> collated(parameter, arguments);
          });
    }
    return places;
  }

  private SqlType collated(String code, List<Scalar> arguments) {
    SqlType type = Conversions.named(conversions.dialect(), code);
    if (!type.isString()) {
      return type;
    }
    Collation collation = conversions.collation(arguments);
    return type.collated(collation);
  }

  private SqlType result(Candidate chosen, List<Scalar> arguments) {
    return switch (chosen.signature().result()) {
      case "T" -> conversions.merged(generic(chosen, arguments));
      case "T[]" -> TypeNames.array(Conversions.unsized(arguments.get(0).type()));
      default -> collated(chosen.signature().result(), arguments);
    };
  }
}
