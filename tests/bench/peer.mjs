// The network's loss in DuckDB, which keeps the rows in a file as a nightly job must.
// usage: node peer.mjs FOLDER DATABASE, beside an installed @duckdb/node-api
import { DuckDBInstance } from "@duckdb/node-api";

const [folder, path] = process.argv.slice(2);
const instance = await DuckDBInstance.create(path, { threads: "2" });
const connection = await instance.connect();
await connection.run("CREATE TABLE faults AS SELECT * FROM read_csv($1)", [`${folder}/tickets.csv`]);
await connection.run("CREATE TABLE samples AS SELECT * FROM read_csv($1)", [`${folder}/traffic.csv`]);
const answer = await connection.runAndReadAll(`
  SELECT sum(demand.gb * seconds_down) / any_value(watched), sum(demand.users * seconds_down) / any_value(watched)
  FROM (SELECT site, avg(gb) AS gb, avg(users) AS users
        FROM (SELECT site, avg(traffic_gb) AS gb, avg(users) AS users FROM samples
              GROUP BY site, epoch(time)::BIGINT // 3600 % 168)
        GROUP BY site) AS demand
  JOIN (SELECT site, sum(epoch("end") - epoch(start)) AS seconds_down FROM faults GROUP BY site) USING (site)
  CROSS JOIN (SELECT epoch(max(time)) - epoch(min(time)) + 3600 AS watched FROM samples)`);
console.log(answer.getRows()[0].join(" "));
await connection.run("CHECKPOINT");
