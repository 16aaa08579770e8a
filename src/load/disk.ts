import { basename, dirname, resolve } from "node:path";
import { fileProblem } from "../files.ts";
import type { Bytes, SceneSource, StoredFile } from "../gltf/source.ts";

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

/** A model in the file system. Its files' ids are their absolute paths. */
export function onDisk(path: string): SceneSource {
  return {
    path,
    name: basename(path),
    open: (relative) => fileAt(relative === undefined ? path : resolve(dirname(path), relative)),
  };
}
