"""Runs the tests' SQL in DuckDB or Spark, whose R drivers need not be installed.

    python engine.py duckdb|spark FOLDER

Each line of input is a statement as a JSON string. Each line of output is a JSON object with either
an `error`, or the `names`, `types` and `columns` of the result, with every value as text.
"""

import json
import os
import sys
from typing import Any, Callable, Optional, Sequence

Result = tuple[list[str], list[str], Sequence[Sequence[Any]]]


def open_duckdb(folder: str) -> Callable[[str], Result]:
    import duckdb

    connection = duckdb.connect(
        config={"autoinstall_known_extensions": False, "temp_directory": folder, "threads": 2}
    )
    connection.execute("SET enable_progress_bar = false")

    def run(sql: str) -> Result:
        fields = connection.execute(sql).description or []
        return [f[0] for f in fields], [str(f[1]) for f in fields], connection.fetchall()

    return run


def open_spark(folder: str) -> Callable[[str], Result]:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    from pyspark.sql import SparkSession

    session = (
        SparkSession.builder.master("local[2]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        # Most queries are too short to repay the slower compiler.
        .config("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
        .config("spark.local.dir", folder)
        .config("spark.sql.warehouse.dir", os.path.join(folder, "warehouse"))
        # Otherwise Spark would merge small partitions, and every run would have one.
        .config("spark.sql.adaptive.enabled", "false")
        .getOrCreate()
    )

    def run(sql: str) -> Result:
        result = session.sql(sql)
        return result.columns, [kind for _, kind in result.dtypes], result.collect()

    return run


def as_text(value: Any) -> Optional[str]:
    return None if value is None else str(value)


def main() -> None:
    engine, folder = sys.argv[1:]
    # The engines print to standard output too.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    run = {"duckdb": open_duckdb, "spark": open_spark}[engine](folder)
    for line in sys.stdin.buffer:
        answer: dict[str, Any]
        try:
            names, types, rows = run(json.loads(line))
            columns = [[as_text(row[j]) for row in rows] for j in range(len(names))]
            answer = {"names": names, "types": types, "columns": columns}
        except Exception as error:
            answer = {"error": str(error)[:2000]}
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    main()
