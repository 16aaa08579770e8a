// A Godot project as the one file that an exported build runs: a .pck of format 2.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";

const FORMAT = 2;
const RESERVED_WORDS = 16;

const words = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
const long = (value: number): Buffer => Buffer.from(BigUint64Array.of(BigInt(value)).buffer);

export function packOf(files: Record<string, string | Uint8Array>): Uint8Array {
  const bodies = Object.values(files).map((text) => Buffer.from(text));
  let offset = 0;
  const entries = Object.keys(files).map((name, i) => {
    const path = Buffer.from(`res://${name}`);
    const padded = Buffer.concat([path], 4 * Math.ceil(path.length / 4));
    const place = [long(offset), long(bodies[i].length)];
    offset += bodies[i].length;
    return Buffer.concat([
      words(padded.length),
      padded,
      ...place,
      createHash("md5").update(bodies[i]).digest(),
      words(0),
    ]);
  });
  // The format, the oldest version that can read it, and no flags; then where the files start.
  const head = Buffer.concat([Buffer.from("GDPC"), words(FORMAT, 4, 0, 0, 0)]);
  const table = Buffer.concat([words(...new Array(RESERVED_WORDS).fill(0), entries.length), ...entries]);
  return Buffer.concat([head, long(head.length + 8 + table.length), table, ...bodies]);
}
