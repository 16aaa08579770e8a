// The outer layer of a file: JSON text, or a GLB that wraps it. The content decides which, not the extension.
import { InputError, messageOf } from "../errors.ts";
import { checkLimit } from "../scene/limits.ts";
import { quoted } from "../scene/wording.ts";
import { decodeText } from "../text.ts";
import { cutOff, invalid } from "./problems.ts";
import { checkNotPointer, checkRegular } from "./resources.ts";
import type { Bytes, SceneSource, StoredFile } from "./source.ts";

/** A file's JSON, not yet checked, and a GLB's binary chunk. */
export interface Container {
  json: unknown;
  binary?: Bytes;
}

const GLB_HEADER = 12;
const CHUNK_HEADER = 8;
const ALIGNMENT = 4;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
/** Enough to tell what kind of file it is. */
const START_BYTES = 512;

/** The error for a version of glTF other than 2. */
export const wrongVersion = (version: string): InputError =>
  new InputError(
    `it is glTF ${version}, and only 2.0 is read. Export it as glTF 2.0, or convert it with gltf-pipeline.`,
  );

const isGlb = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 4)) === "glTF";

function parseJson(bytes: Uint8Array): unknown {
  checkLimit("jsonBytes", bytes.length, "it");
  // Some exporters pad a GLB's JSON with zeros in place of spaces.
  const padded = decodeText(bytes);
  let end = padded.length;
  while (padded[end - 1] === "\0") end--;
  const text = padded.slice(0, end);
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!text.trimEnd().endsWith("}")) throw cutOff(`its JSON stops at ${quoted(text.slice(-20))}`);
    throw invalid(`its JSON is malformed: ${messageOf(error).replace(/[\s\p{Cc}]+/gu, " ")}`);
  }
}

function parseGlb(bytes: Bytes): Container {
  if (bytes.length < GLB_HEADER + CHUNK_HEADER) throw cutOff(`it has only ${bytes.length} bytes`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [version, length] = [view.getUint32(4, true), view.getUint32(8, true)];
  if (version !== 2) throw wrongVersion(`${version}.0`);
  if (length > bytes.length) throw cutOff(`it has ${bytes.length} of the ${length} bytes that its header declares`);

  const chunkAt = (offset: number, type: number): Bytes | undefined => {
    const start = offset + CHUNK_HEADER;
    if (start > length || view.getUint32(offset + 4, true) !== type) return undefined;
    const end = start + view.getUint32(offset, true);
    if (end > bytes.length) throw cutOff(`it has ${bytes.length} bytes, but a chunk ends at byte ${end}`);
    return bytes.subarray(start, end);
  };
  const text = chunkAt(GLB_HEADER, JSON_CHUNK);
  if (!text) throw invalid("its first GLB chunk is not JSON");
  // Some exporters leave the padding out of the JSON chunk's length, and others leave it out of the file.
  const end = GLB_HEADER + CHUNK_HEADER + text.length;
  const padded = Math.ceil(end / ALIGNMENT) * ALIGNMENT;
  return { json: parseJson(text), binary: chunkAt(end, BINARY_CHUNK) ?? chunkAt(padded, BINARY_CHUNK) };
}

/** Refuses a file from its first bytes, so that a large one of another kind is never read whole. */
async function checkStart(file: StoredFile): Promise<void> {
  const { size } = file;
  if (size === 0) throw new InputError("it is empty. Download, copy or export it again.");
  const start = await file.start(START_BYTES);
  if (isGlb(start)) return checkLimit("fileBytes", size, "it");
  checkNotPointer(start, "it");
  const text = decodeText(start).trimStart();
  if (text === "" || text.startsWith("{")) return checkLimit("jsonBytes", size, "it");
  throw new InputError(
    `it is not glTF: it starts with ${quoted(text.slice(0, 16))}. Export it as a .gltf or .glb file.`,
  );
}

export async function readContainer(source: SceneSource): Promise<Container> {
  let bytes: Bytes;
  try {
    const file = await source.open();
    checkRegular(file, "it");
    await checkStart(file);
    bytes = await file.read();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${messageOf(error)}. Check the path.`);
  }
  return isGlb(bytes) ? parseGlb(bytes) : { json: parseJson(bytes) };
}
