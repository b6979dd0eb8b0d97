// node peer.cjs <package> <folder it is installed in> <file.csv> <file.ndjson>
// Every cell is read as text, as totalparse reads it, and each peer is left to use every core.
const [name, folder, from, to] = process.argv.slice(2);
const peer = require(require.resolve(name, { paths: [folder] }));

const literal = (path) => `'${path.replaceAll("'", "''")}'`;

const CONVERT = {
  "@duckdb/node-api": async () => {
    const connection = await (await peer.DuckDBInstance.create()).connect();
    await connection.run(`COPY (FROM read_csv(${literal(from)}, all_varchar = true)) TO ${literal(to)} (FORMAT json)`);
  },
  // Streaming. Without `quoteChar`, this version splits quoted cells.
  "nodejs-polars": () => peer.scanCSV(from, { inferSchemaLength: 0, quoteChar: '"' }).sinkNdJson(to).collect(),
};

CONVERT[name]().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
