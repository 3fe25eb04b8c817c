/**
 * Beth as a library: rewriting and comparison of SQL, synthesis of nested relational programs, and
 * interpolation. The public classes of this package are kept compatible. Every other package is
 * internal, and will change.
 *
 * <p>Start from {@link beth.SqlReader} or {@link beth.Problem}. This program finds the inverse of a
 * migration, and runs it:
 *
 * <pre>{@code
 * import beth.Problem;
 * import beth.Result;
 * import java.time.Duration;
 * import java.util.List;
 * import java.util.Map;
 *
 * public class Example {
 *   public static void main(String[] arguments) throws InterruptedException {
 *     Problem problem = Problem.parse("""
 *         var Posts : {(id: Int, tags: {String})}
 *         key Posts(id)
 *         let Ids  = { p.id | p <- Posts }
 *         let Tags = { (p.id, t) | p <- Posts, t <- p.tags }
 *         invert Ids, Tags
 *         """);
 *     Result result = problem.tasks().get(0).synthesize(Duration.ofSeconds(30));
 *     if (result instanceof Result.Synthesized found) {
 *       Object posts = found.program().evaluate(Map.of(
 *           "Ids", List.of(1, 2),
 *           "Tags", List.of(List.of(1, "logic"), List.of(1, "sets"))));
 *       System.out.println(posts); // [{id=1, tags=[logic, sets]}, {id=2, tags=[]}]
 *     }
 *   }
 * }
 * }</pre>
 *
 * <p>All but builders and {@link beth.DataFiles} are immutable, and any number of threads may use
 * them at once. The work runs on daemon threads of Beth's own, so the size of the caller's stack
 * does not matter. A method that may take long stops its work and throws {@link
 * java.lang.InterruptedException} when its caller is interrupted.
 */
@NullMarked
package beth;

import org.jspecify.annotations.NullMarked;
