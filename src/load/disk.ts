import { basename, dirname, join, relative, resolve } from "node:path";
import { fileProblem } from "../files.ts";
import type { Bytes, SceneSource, StoredFile } from "../gltf/source.ts";
import { folded } from "../text.ts";

const plainly = <T>(work: Promise<T>): Promise<T> =>
  work.catch((error) => {
    throw new Error(fileProblem(error));
  });

async function startOf(path: string, count: number): Promise<Bytes> {
  using file = await Deno.open(path);
  const buffer = new Uint8Array(count);
  return buffer.subarray(0, await file.read(buffer) ?? 0);
}

async function fileAt(path: string): Promise<StoredFile> {
  const { isFile, isDirectory, size } = await plainly(Deno.stat(path));
  return {
    id: resolve(path),
    kind: isFile ? "file" : isDirectory ? "folder" : "device",
    size,
    start: (count) => plainly(startOf(path, count)),
    read: () => plainly(Deno.readFile(path)),
  };
}

/** The path that differs from an absolute `path` only in letter case, if there is exactly one. */
async function inAnyCase(path: string): Promise<string | undefined> {
  if (await Deno.stat(path).catch(() => undefined)) return path;
  const folder = dirname(path) === path ? undefined : await inAnyCase(dirname(path));
  if (folder === undefined) return undefined;
  const name = basename(path);
  const entries = await Array.fromAsync(Deno.readDir(folder)).catch(() => []);
  const alike = entries.filter((entry) => folded(entry.name) === folded(name));
  const found = alike.length === 1 ? alike[0] : alike.find((entry) => entry.name === name);
  return found && join(folder, found.name);
}

/** Windows and macOS ignore letter case, so a model that was made there may name its files in any. */
async function fileFrom(folder: string, name: string): Promise<StoredFile> {
  const path = resolve(folder, name);
  const found = await inAnyCase(path) ?? path;
  return { ...await fileAt(found), ...found !== path && { respelled: relative(folder, found) } };
}

/** A model in the file system. Its files' ids are their absolute paths. */
export function onDisk(path: string): SceneSource {
  return {
    path,
    name: basename(path),
    open: (name) => name === undefined ? fileAt(path) : fileFrom(dirname(path), name),
  };
}
