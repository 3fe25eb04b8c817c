package beth.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The page for a run: a table of tasks beside the card of the chosen one. It needs no other file,
 * and its security policy lets it load nothing and run no script but its own.
 */
public final class Page {
  /** Past so many characters of cards, a page takes no more proofs; past twice that, no cards. */
  private static final long ROOM = 16_000_000;

  private static final List<String> VERDICTS =
      List.of("synthesized", "equivalent", "refuted", "different", "unknown", "error");

  private final long room;
  private final Html rows = new Html();
  private final Html cards = new Html();
  private final Map<String, Integer> counts = new TreeMap<>();
  private int tasks;
  private long length;

  /** An empty page. */
  public Page() {
    this(ROOM);
  }

  Page(long room) {
    this.room = room;
  }

  /** Adds the next task. */
  public void add(Card card) {
    Card.Heading heading = card.heading();
    String id = "task-" + ++tasks;
    counts.merge(heading.verdict(), 1, Integer::sum);

    rows.open("tr", "data-verdict", heading.verdict()).open("td").open("a", "href", "#" + id);
    int name = Math.max(heading.file().lastIndexOf('/'), heading.file().lastIndexOf('\\')) + 1;
    rows.leaf("small", heading.file().substring(0, name)).text(heading.file().substring(name));
    rows.text(" ").leaf("b", heading.target()).close().leaf("code", card.gist()).close();
    rows.open("td").leaf(badge(heading.verdict()), heading.verdict());
    if (heading.notes().stream().anyMatch(note -> note.startsWith("warning:"))) {
      rows.leaf("span.verdict.warned", "warning");
    }
    rows.leaf("small", card.time()).close().close().text("\n");

    cards.open("section", "id", id).open("h2").leaf("span", heading.file());
    cards.leaf("b", heading.target()).leaf(badge(heading.verdict()), heading.verdict());
    cards.leaf("small", card.time()).close();
    part(card.body(), 2 * room, "details");
    part(card.proof(), room, "proof");
    cards.close().text("\n");
  }

  private static String badge(String verdict) {
    return "span.verdict." + verdict;
  }

  private void part(String markup, long limit, String what) {
    if (length + markup.length() <= limit) {
      length += markup.length();
      cards.markup(markup);
    } else if (!markup.isEmpty()) {
      String advice = ". Make a report of this file alone.";
      cards.leaf("p.cut", "The page is full, and has no room for this task's " + what + advice);
    }
  }

  /** The whole page. */
  public String html() {
    Html filters = new Html();
    filter(filters, "", "all", tasks);
    for (String verdict : VERDICTS) {
      if (counts.containsKey(verdict)) {
        filter(filters, verdict, verdict, counts.get(verdict));
      }
    }
    String script = resource("page.js");
    return resource("page.html")
        .formatted(
            digest(script),
            Html.count(tasks, "task"),
            resource("page.css"),
            filters,
            rows,
            cards,
            script);
  }

  private static void filter(Html html, String value, String label, int count) {
    html.open("button", "value", value, "aria-pressed", String.valueOf(value.isEmpty()));
    html.text(label + " ").leaf("b", String.valueOf(count)).close();
  }

  /** Browsers hash a script with its line ends as line feeds, whatever a checkout made of them. */
  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String digest(String script) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));
      return Base64.getEncoder().encodeToString(hash);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
