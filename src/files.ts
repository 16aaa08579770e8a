// Reading and writing files the way people expect. The embeddable shadow pass never imports this.
import { basename, dirname, join } from "node:path";
import { InputError, messageOf } from "./errors.ts";

/** Why a file operation failed, in plain words. */
export function fileProblem(error: unknown): string {
  if (error instanceof Deno.errors.NotFound) return "it does not exist";
  if (error instanceof Deno.errors.PermissionDenied) return "permission is denied";
  if (error instanceof Deno.errors.IsADirectory) return "it is a folder";
  if (error instanceof Deno.errors.NotADirectory || error instanceof Deno.errors.AlreadyExists) {
    return "part of its path is a file";
  }
  return messageOf(error).replace(/ \(os error.*/s, "").toLowerCase();
}

/** Reads a file of at most `mostBytes`. Give what it throws to `fileProblem`. */
export async function readBounded(path: string, mostBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  const info = await Deno.stat(path);
  if (info.isDirectory) throw new Error("it is a folder");
  if (info.size > mostBytes || info.isCharDevice) throw new Error(`it is over ${mostBytes / 2 ** 20} MiB`);
  return await Deno.readFile(path);
}

const unwritable = (path: string, problem: string): InputError =>
  new InputError(`Cannot write ${path}: ${problem}. Choose another path.`);

/** Writes `data` beside `path`, making its folder if need be, then hands the temporary file to `finish`. */
async function writeBeside(path: string, data: Uint8Array, finish: (temporary: string) => Promise<void>) {
  const temporary = join(dirname(path), `.${basename(path).slice(0, 40)}.${crypto.randomUUID().slice(0, 8)}.tmp`);
  try {
    await Deno.mkdir(dirname(path), { recursive: true });
    await Deno.writeFile(temporary, data);
    await finish(temporary);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw unwritable(path, fileProblem(error));
  }
}

/** Writes a file by rename, so that a failure or a kill leaves the earlier one as it was. */
export async function writeWhole(path: string, data: Uint8Array | string): Promise<void> {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  await writeBeside(path, bytes, (temporary) => Deno.rename(temporary, path));
}

/** Throws now the `InputError` that `writeWhole` would throw after the long work. */
export async function checkWritable(path: string): Promise<void> {
  const existing = await Deno.stat(path).catch(() => undefined);
  if (existing && !existing.isFile) throw unwritable(path, existing.isDirectory ? "it is a folder" : "it is a device");
  await writeBeside(path, new Uint8Array(), (temporary) => Deno.remove(temporary));
}
