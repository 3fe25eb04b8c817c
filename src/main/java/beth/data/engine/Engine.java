package beth.data.engine;

import beth.data.Atoms;
import beth.data.Losses;
import beth.data.Rows;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Holds named inputs, and computes programs over them. It serves one thread at a time. */
public interface Engine extends AutoCloseable {
  /** Gives an input its value, in place of any that it had. */
  void load(String name, Type type, Rows rows) throws IOException;

  /** The same from a Parquet file or a folder of them, noting which kinds of atom they hold. */
  void loadParquet(String name, Type type, Path path, Atoms atoms, Losses losses)
      throws IOException;

  /** The value of a program. Rows are distinct, and ordered by their fields as written. */
  Rows evaluate(Expr program);

  /** The first row of {@link #evaluate} for a program that is a collection, if it has one. */
  Optional<Value> first(Expr program) throws IOException;

  void writeParquet(Expr program, Path file) throws IOException;

  /** How far the current query has got, from 0 to 1. Any thread may ask. */
  double progress();

  @Override
  void close();
}
