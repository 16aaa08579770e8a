// The bytes behind paths and URIs. Only regular files and data URIs are read; nothing is fetched.
import { Buffer } from "node:buffer";
import { dirname, resolve } from "node:path";
import { InputError } from "../../errors.ts";
import { fileProblem } from "../../files.ts";
import { checkLimit } from "../limits.ts";
import { quoted } from "../wording.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

/** Data that is absent or cannot be decoded. A scene can do without such an image, but not without such a buffer. */
export class Unavailable extends InputError {
  constructor(readonly problem: string, readonly fix: string) {
    super(`${problem}. ${fix}`);
  }
}

/** Throws if `bytes` are the stand-in that Git LFS leaves for a file that it has not downloaded. */
export function checkNotPointer(bytes: Uint8Array, subject: string): void {
  if (/^version https:\/\/(git-lfs|hawser)\./.test(new TextDecoder().decode(bytes.subarray(0, 40)))) {
    throw new InputError(`${subject} is a Git LFS pointer, not the data. Run "git lfs pull" in its repository.`);
  }
}

/** Throws unless a file is regular: reading a device or a pipe might never end. */
export function checkRegular(info: Deno.FileInfo, subject: string): void {
  if (info.isFile) return;
  throw new InputError(`${subject} is ${info.isDirectory ? "a folder" : "a device or a pipe"}. Name a file instead.`);
}

/** Undoes percent-escapes, and leaves any other % as it is. */
function unescaped(uri: string): string {
  return uri.replace(/(%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

/** The paths that a URI may mean, the specification's reading first. Exporters often write plain Windows paths. */
function spellingsOf(uri: string): Set<string> {
  const path = uri.replace(/^file:(\/\/(localhost)?(?=\/))?(\/(?=[a-z]:))?/i, "");
  const spellings = [unescaped(path), path].flatMap((name) => [name, name.replaceAll("\\", "/")]);
  return new Set(spellings.flatMap((name) => [name, name.normalize("NFC"), name.normalize("NFD")]));
}

function decodeDataUri(uri: string, subject: string): Bytes {
  const comma = uri.indexOf(",");
  if (comma < 0 || !/;base64$/i.test(uri.slice(0, comma))) {
    throw new Unavailable(`${subject} has the URI ${quoted(uri)}, which is not base64`, "Export the model again.");
  }
  const data = Buffer.from(unescaped(uri.slice(comma + 1)), "base64");
  return new Uint8Array(data.buffer, data.byteOffset, data.length);
}

/** Reads what the URIs in one glTF file name. */
export class Resources {
  readonly #folder: string;
  readonly #files = new Map<string, Bytes>();
  #bytesRead = 0;

  constructor(gltfPath: string) {
    this.#folder = dirname(gltfPath);
  }

  /** `owner` is the buffer or image that holds the URI. URIs that name one path give the same array. */
  async read(uri: string, owner: string): Promise<Bytes> {
    if (/^data:/i.test(uri)) return decodeDataUri(uri, owner);
    const subject = `${quoted(uri)} (${owner})`;
    const spellings = [...spellingsOf(uri)];
    if (spellings.some((name) => /^([a-z][a-z0-9+.-]+:)?\/\//i.test(name))) {
      throw new Unavailable(
        `${subject} is on the network, which is never read`,
        "Download it and give a relative URI.",
      );
    }
    let firstError: unknown;
    for (const name of spellings) {
      try {
        return await this.#readFile(resolve(this.#folder, name), subject);
      } catch (error) {
        if (error instanceof InputError) throw error;
        firstError ??= error;
      }
    }
    throw new Unavailable(
      `${subject} cannot be read: ${fileProblem(firstError)}`,
      "Copy it along with the model, or export a .glb.",
    );
  }

  async #readFile(path: string, subject: string): Promise<Bytes> {
    const known = this.#files.get(path);
    if (known) return known;
    const info = await Deno.stat(path);
    checkRegular(info, subject);
    checkLimit("fileBytes", this.#bytesRead += info.size, `with ${subject}, the scene`);
    const bytes = info.size === 0 ? new Uint8Array() : await Deno.readFile(path);
    checkNotPointer(bytes, subject);
    this.#files.set(path, bytes);
    return bytes;
  }
}
