package beth.sql;

/** Whose meaning SQL has, and whose syntax is printed. */
public enum SqlDialect {
  /** PostgreSQL's meaning, in syntax that SQLite and DuckDB run too wherever that is possible. */
  PORTABLE,
  POSTGRES,
  DUCKDB,
  SQLITE,
  MYSQL;

  public boolean meansPostgres() {
    return this == PORTABLE || this == POSTGRES;
  }
}
