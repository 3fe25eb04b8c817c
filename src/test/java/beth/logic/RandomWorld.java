package beth.logic;

import beth.lab.Dice;
import beth.lab.RandomExpressions;
import beth.lab.RandomInstances;
import beth.lab.RandomTypes;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A few variables of random types, a flat table and a nested one among them, by seed. */
public record RandomWorld(Fixture fixture, RandomExpressions expressions, long seed) {
  public static RandomWorld of(long seed) {
    Dice dice = new Dice(seed);
    RandomTypes types = new RandomTypes(dice);
    Map<String, Type> variables = new LinkedHashMap<>();
    variables.put("A", types.set(0));
    variables.put("B", types.set(1));
    variables.put("c", types.atom());
    return new RandomWorld(new Fixture(variables), new RandomExpressions(dice), seed);
  }

  public RandomExpressions.Scope scope() {
    return RandomExpressions.Scope.of(fixture.specification().variables());
  }

  public List<Map<String, Value>> instances(int count) {
    return new RandomInstances(fixture.specification(), Map.of(), seed).take(count);
  }
}
