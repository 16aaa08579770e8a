// The bytes behind paths and URIs. Only regular files and data URIs are read; nothing is fetched.
import { InputError, messageOf } from "../errors.ts";
import { checkLimit } from "../scene/limits.ts";
import { quoted } from "../scene/wording.ts";
import type { Notes } from "./notes.ts";
import type { Bytes, SceneSource, StoredFile } from "./source.ts";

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
export function checkRegular({ kind }: StoredFile, subject: string): void {
  if (kind === "file") return;
  throw new InputError(`${subject} is ${kind === "folder" ? "a folder" : "a device or a pipe"}. Name a file instead.`);
}

/** Undoes percent-escapes, and leaves any other % as it is. */
function unescaped(uri: string): string {
  return uri.replace(
    /(%[0-9a-f]{2})+/gi,
    (run) => new TextDecoder().decode(Uint8Array.fromHex(run.replaceAll("%", ""))),
  );
}

/** The paths that a URI may mean, the specification's reading first. Exporters often write plain Windows paths. */
function spellingsOf(uri: string): Set<string> {
  const path = uri.replace(/^file:(\/\/(localhost)?(?=\/))?(\/(?=[a-z]:))?/i, "");
  const spellings = [unescaped(path), path].flatMap((name) => [name, name.replaceAll("\\", "/")]);
  return new Set(spellings.flatMap((name) => [name, name.normalize("NFC"), name.normalize("NFD")]));
}

/** A file that has moved is looked for under at most this many of the folders that it used to be in. */
const KEPT_FOLDERS = 3;

/** The last parts of a path, longest first. One from the author's own disk may end in one beside the model. */
function endsOf(path: string): string[] {
  const parts = path.split(/[/\\]/).filter((part) => !/^\.{0,2}$|:/.test(part)).slice(-1 - KEPT_FOLDERS);
  return parts.map((_, i) => parts.slice(i).join("/"));
}

function decodeDataUri(uri: string, subject: string): Bytes {
  const comma = uri.indexOf(",");
  if (comma < 0 || !/;base64$/i.test(uri.slice(0, comma))) {
    throw new Unavailable(`${subject} has the URI ${quoted(uri)}, which is not base64`, "Export the model again.");
  }
  // Exporters also write the alphabet for URLs, break lines, and pad wrongly or not at all.
  const digits = unescaped(uri.slice(comma + 1)).replaceAll("-", "+").replaceAll("_", "/").replace(
    /[^A-Za-z\d+/]/g,
    "",
  );
  return Uint8Array.fromBase64(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
}

/** Reads what the URIs in one glTF file name. */
export class Resources {
  readonly #files = new Map<string, Bytes>();
  #bytesRead = 0;

  constructor(private readonly source: SceneSource, private readonly notes: Notes) {}

  /** `owner` is the buffer or image that holds the URI. URIs that name one path give the same array. */
  async read(uri: string, owner: string): Promise<Bytes> {
    if (/^data:/i.test(uri)) return decodeDataUri(uri, owner);
    const subject = `${quoted(uri)} (${owner})`;
    const spellings = [...spellingsOf(uri)];
    const isRemote = spellings.some((name) => /^([a-z][a-z0-9+.-]+:)?\/\//i.test(name));
    const named = isRemote ? [] : spellings;
    let firstError: unknown;
    for (const name of new Set([...named, ...spellings.flatMap(endsOf)])) {
      try {
        const file = await this.source.open(name);
        const isGuess = !named.includes(name);
        if (isGuess && file.kind !== "file") continue;
        const bytes = await this.#readFile(file, subject);
        if (isGuess || file.respelled) {
          this.notes.flaw("path", `${quoted(uri)} was read from ${quoted(file.respelled ?? name)}`);
        }
        return bytes;
      } catch (error) {
        if (error instanceof InputError) throw error;
        firstError ??= error;
      }
    }
    if (isRemote) {
      throw new Unavailable(`${subject} is on the network, which is never read`, "Download it to the model's folder.");
    }
    throw new Unavailable(
      `${subject} cannot be read: ${messageOf(firstError)}`,
      "Copy it along with the model, or export a .glb.",
    );
  }

  async #readFile(file: StoredFile, subject: string): Promise<Bytes> {
    const known = this.#files.get(file.id);
    if (known) return known;
    checkRegular(file, subject);
    checkLimit("fileBytes", this.#bytesRead += file.size, `with ${subject}, the scene`);
    const bytes = file.size === 0 ? new Uint8Array() : await file.read();
    checkNotPointer(bytes, subject);
    this.#files.set(file.id, bytes);
    return bytes;
  }
}
