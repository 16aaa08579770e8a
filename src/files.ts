// Reading and writing files the way people expect. The embeddable shadow pass never imports this.
import { basename, dirname, join, win32 } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError, messageOf } from "./errors.ts";

const ON_WINDOWS = Deno.build.os === "windows";
/** A virus scanner or an indexer holds a new file for a moment, so a rename is tried again after each of these waits. */
const RETRY_MS = [10, 20, 50, 100, 200, 400, 800];
/** Windows takes these names for devices, whatever their extension. */
const DEVICE_NAME = /^(con|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\.|$)/i;

const isSharingViolation = (error: unknown): boolean => ON_WINDOWS && /os error 3[23]\b/.test(messageOf(error));

/** Why Windows cannot have a file at `path`, if it cannot. */
export function windowsNameProblem(path: string): string | undefined {
  const names = path.slice(win32.parse(path).root.length).split(/[\\/]/).filter((name) => !/^\.{0,2}$/.test(name));
  const device = names.find((name) => DEVICE_NAME.test(name));
  if (device) return `Windows keeps the name ${device} for a device`;
  if (names.some((name) => /[<>:"|?*\p{Cc}]/u.test(name))) return 'Windows allows none of < > : " | ? * in a name';
  if (names.some((name) => /[. ]$/.test(name))) return "Windows allows no name to end in a dot or a space";
}

/** Why a file operation failed, in plain words. */
export function fileProblem(error: unknown): string {
  if (isSharingViolation(error)) return "another program has it open";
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

const unwritable = (path: string, problem: string, fix = "Choose another path."): InputError =>
  new InputError(`Cannot write ${path}: ${problem}. ${fix}`);

/** Writes `data` beside `path`, making its folder if need be, then hands the temporary file to `finish`. */
async function writeBeside(path: string, data: Uint8Array, finish: (temporary: string) => Promise<void>) {
  const badName = ON_WINDOWS && windowsNameProblem(path);
  if (badName) throw unwritable(path, badName);
  const temporary = join(dirname(path), `.${basename(path).slice(0, 40)}.${crypto.randomUUID().slice(0, 8)}.tmp`);
  try {
    await Deno.mkdir(dirname(path), { recursive: true });
    await Deno.writeFile(temporary, data);
    await finish(temporary);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw error instanceof InputError ? error : unwritable(path, fileProblem(error));
  }
}

/** Runs `change`, which needs `path` to itself. Windows refuses it while another program has that file open. */
async function whenFree(path: string, change: () => Promise<void>): Promise<void> {
  for (let tries = 0;; await setTimeout(RETRY_MS[tries++])) {
    try {
      return await change();
    } catch (error) {
      if (!isSharingViolation(error) && !(ON_WINDOWS && error instanceof Deno.errors.PermissionDenied)) throw error;
      if (tries < RETRY_MS.length) continue;
      throw unwritable(path, "another program has it open, or it is read-only", "Close it, or choose another path.");
    }
  }
}

/** Writes a file by rename, so that a failure or a kill leaves the earlier one as it was. */
export async function writeWhole(path: string, data: Uint8Array | string): Promise<void> {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  await writeBeside(path, bytes, (temporary) => whenFree(path, () => Deno.rename(temporary, path)));
}

/** Throws now the `InputError` that `writeWhole` would throw after the long work. */
export async function checkWritable(path: string): Promise<void> {
  const existing = await Deno.stat(path).catch(() => undefined);
  if (existing && !existing.isFile) throw unwritable(path, existing.isDirectory ? "it is a folder" : "it is a device");
  await writeBeside(path, new Uint8Array(), async (temporary) => {
    // Renaming a file to its own name changes nothing, and needs the same access as replacing it does.
    if (existing && ON_WINDOWS) await whenFree(path, () => Deno.rename(path, path));
    await Deno.remove(temporary);
  });
}
