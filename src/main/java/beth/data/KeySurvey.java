package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Settles what the keys of a JSON text mean, by reading ahead with a second parser. Only a text
 * whose keys differ from the labels of its type pays for that.
 */
final class KeySurvey {
  /** The text, from its start. */
  interface Opener {
    Reader open() throws IOException;
  }

  private static final int MOST_NAMED = 5;

  private final Opener text;
  private final Map<Site, Map<String, String>> labels = new HashMap<>();
  private List<String> field = List.of();
  private int omitted;

  KeySurvey(Opener text) {
    this.text = text;
  }

  /** Says that the value is this field of the text. */
  void startAt(List<String> keys) {
    field = keys;
  }

  /** Says that the text holds what lies so many steps inside the value. */
  void omit(int steps) {
    omitted = steps;
  }

  /** The label that a key spells in another way, unless any object at the site has it exactly. */
  @Nullable String label(Site site, String key) throws IOException {
    if (!site.resembles(key)) {
      return null;
    }
    Map<String, String> known = labels.get(site);
    if (known == null) {
      known = new HashMap<>();
      List<String> names = names(site);
      List<String> all = ((RecordType) site.type).labels();
      for (String label : all) {
        List<String> found = FieldFinder.find(label, all, names).stream().map(names::get).toList();
        if (found.size() > 1) {
          throw new Fault(
              "the keys %s and %s could both be the field %s; declare them as they are spelled"
                  .formatted(
                      Fault.quote(found.get(0)), Fault.quote(found.get(1)), Fault.quote(label)));
        } else if (found.size() == 1) {
          known.put(found.get(0), label);
        }
      }
      labels.put(site, known);
    }
    return known.get(key);
  }

  /** The keys at a site that resemble labels. */
  private List<String> names(Site site) throws IOException {
    Set<String> names = new LinkedHashSet<>();
    try (JsonParser parser = JsonText.FACTORY.createParser(text.open())) {
      parser.nextToken();
      JsonText.descend(parser, field);
      do {
        gather(parser, site, omitted, names);
      } while (field.isEmpty() && !isSettled(site, names) && parser.nextToken() != null);
    } catch (JsonProcessingException e) {
      // The reader will come to this fault, and knows its row.
    }
    return List.copyOf(names);
  }

  private static boolean isSettled(Site site, Set<String> names) {
    return names.containsAll(((RecordType) site.type).labels());
  }

  private static void gather(JsonParser parser, Site site, int depth, Set<String> names)
      throws IOException {
    if (!parser.currentToken().isStructStart()) {
      return;
    }
    for (long i = 1; !isSettled(site, names) && !parser.nextValue().isStructEnd(); i++) {
      String name = Objects.requireNonNullElse(parser.currentName(), Long.toString(i));
      if (depth == site.steps.size()) {
        if (site.resembles(name)) {
          names.add(name);
        }
        parser.skipChildren();
      } else if (site.steps.get(depth).equals(Site.ANY)
          || FieldFinder.alike(site.steps.get(depth), name)) {
        gather(parser, site, depth + 1, names);
      } else {
        parser.skipChildren();
      }
    }
  }

  /**
   * The field of a document that holds the rows of an input: the array that has the input's name,
   * or else the only one that starts with something like a row. If there is none, this is empty.
   */
  List<String> fieldOfRows(String name, Type row, Losses losses) throws IOException {
    List<String> arrays = new ArrayList<>();
    List<String> likely = new ArrayList<>();
    long fields = 0;
    boolean objects =
        row instanceof RecordType record ? !record.isTuple() : row instanceof Type.MapType;
    try (JsonParser parser = JsonText.FACTORY.createParser(text.open())) {
      parser.nextToken();
      for (; parser.nextValue() != JsonToken.END_OBJECT; fields++) {
        if (parser.hasToken(JsonToken.START_ARRAY)) {
          String key = parser.currentName();
          arrays.add(key);
          for (boolean first = true; parser.nextToken() != JsonToken.END_ARRAY; first = false) {
            if (first && objects == parser.hasToken(JsonToken.START_OBJECT)) {
              likely.add(key);
            }
            parser.skipChildren();
          }
        }
        parser.skipChildren();
      }
      if (parser.nextToken() != null) {
        return List.of();
      }
    }
    List<String> named =
        FieldFinder.find(name, List.of(name), arrays).stream().map(arrays::get).toList();
    List<String> found = named.isEmpty() ? likely : named;
    if (found.size() > 1) {
      throw new Fault(
          "the document has several arrays; pick one by ending the path in "
              + found.stream()
                  .limit(MOST_NAMED)
                  .map(KeySurvey::pointer)
                  .collect(Collectors.joining(" or ")));
    } else if (found.size() == 1) {
      losses.add(
          "dropped ",
          fields - 1,
          "field",
          " beside %s; a record type keeps all, and a path that ends in %s asks for just that one"
              .formatted(Fault.quote(found.get(0)), pointer(found.get(0))));
    }
    return found;
  }

  private static String pointer(String key) {
    return "#/" + key.replace("~", "~0").replace("/", "~1");
  }
}
