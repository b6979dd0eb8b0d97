// A table of any size, made as it is needed.

const HEADER = "id,date,name,city,amount,note\n";
const NAMES = ["Zoë Müller", "Ada Okafor", "Li Wei", "José García", "Noor Haddad"];
const CITIES = ["Genève", "Lagos", "Shenzhen", "São Paulo", "Amman", "Oslo", "Lima"];
const NOTES = ['"paid, in full"', "", "due", '"said ""later"""', "", "refunded"];

const BLOCK_ROWS = 20_000;
const row = (n: number): string =>
  `${1_000_000 + n},2024-0${1 + (n % 9)}-${10 + (n % 19)},${NAMES[n % 5]},${CITIES[n % 7]},${(n * 37) % 9000}.${10 + (n % 90)},${NOTES[n % 6]}\n`;
const BLOCK = Buffer.from(Array.from({ length: BLOCK_ROWS }, (_, n) => row(n)).join(""));

export interface Table {
  rows: number;
  bytes: number;
  chunks(): Iterable<Buffer>;
}

export function tableOf(megabytes: number): Table {
  const blocks = Math.ceil((megabytes * 1e6) / BLOCK.length);
  return {
    rows: blocks * BLOCK_ROWS,
    bytes: HEADER.length + blocks * BLOCK.length,
    chunks: () => [Buffer.from(HEADER), ...Array<Buffer>(blocks).fill(BLOCK)],
  };
}

/** Reads a stream to its end, keeping only its size and how often one byte occurs in it. */
export async function tally(stream: AsyncIterable<Buffer>, sign: string): Promise<{ bytes: number; count: number }> {
  const byte = sign.charCodeAt(0);
  let [bytes, count] = [0, 0];
  for await (const chunk of stream) {
    bytes += chunk.length;
    for (let at = chunk.indexOf(byte); at >= 0; at = chunk.indexOf(byte, at + 1)) count++;
  }
  return { bytes, count };
}
