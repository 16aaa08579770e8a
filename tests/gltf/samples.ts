// Encoded images and compressed models for the tests to read.
import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";
import { Logger, WebIO } from "@gltf-transform/core";
import { EXTMeshoptCompression, KHRDracoMeshCompression } from "@gltf-transform/extensions";
import draco from "draco3dgltf";
import { MeshoptEncoder } from "meshoptimizer/encoder";
import { build, packGlb, SQUARE } from "./builder.ts";

export const LFS_POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 840\n`;

/** A PNG from its unfiltered scan lines, and any chunks that go before them. */
export function png({ width, height = 1, depth = 8, colorType = 6, interlaced = false, lines, chunks = {} }) {
  const word = (value) => Buffer.from(new Uint32Array([value]).buffer).reverse();
  const chunk = ([type, data]) => {
    const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  const IHDR = [...word(width), ...word(height), depth, colorType, 0, 0, Number(interlaced)];
  const IDAT = deflateSync(Buffer.from(lines.flatMap((line) => [0, ...line])));
  const all = Object.entries({ IHDR, ...chunks, IDAT, IEND: [] }).map(chunk);
  return new Uint8Array(Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...all]));
}

/** One row of white texels with the given alphas. */
export const alphaPng = (...alphas) =>
  png({ width: alphas.length, lines: [alphas.flatMap((a) => [255, 255, 255, a])] });

/** 16 × 16 of the colour 200, 100, 50. */
export const PROGRESSIVE_JPEG = Buffer.from(
  `/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAIBAQEBAQIBAQECAgICAgQDAgICAgUEBAMEBgUGBgYFBgYGBwkIBgcJBwYGCAsICQoK
  CgoKBggLDAsKDAkKCgr/2wBDAQICAgICAgUDAwUKBwYHCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoK
  CgoKCgoKCgr/wgARCAAQABADAREAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAT/xAAVAQEBAAAAAAAAAAAAAAAAAAAAB//a
  AAwDAQACEAMQAAABnldsAH//xAAUEAEAAAAAAAAAAAAAAAAAAAAg/9oACAEBAAEFAh//xAAUEQEAAAAAAAAAAAAAAAAAAAAg/9oA
  CAEDAQE/AR//xAAUEQEAAAAAAAAAAAAAAAAAAAAg/9oACAECAQE/AR//xAAUEAEAAAAAAAAAAAAAAAAAAAAg/9oACAEBAAY/Ah//
  xAAUEAEAAAAAAAAAAAAAAAAAAAAg/9oACAEBAAE/IR//2gAMAwEAAgADAAAAEAAP/8QAFBEBAAAAAAAAAAAAAAAAAAAAIP/aAAgB
  AwEBPxAf/8QAFBEBAAAAAAAAAAAAAAAAAAAAIP/aAAgBAgEBPxAf/8QAFBABAAAAAAAAAAAAAAAAAAAAIP/aAAgBAQABPxAf/9k=`,
  "base64",
);

/** 8 × 8 of the grey 90. */
export const GREY_JPEG = Buffer.from(
  `/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAIBAQEBAQIBAQECAgICAgQDAgICAgUEBAMEBgUGBgYFBgYGBwkIBgcJBwYGCAsICQoK
  CgoKBggLDAsKDAkKCgr/wAALCAAIAAgBAREA/8QAFAABAAAAAAAAAAAAAAAAAAAACP/EABQQAQAAAAAAAAAAAAAAAAAAAAD/2gAI
  AQEAAD8AM7//2Q==`,
  "base64",
);

/** The unit square, compressed with `meshopt`, or with Draco's `edgebreaker` or `sequential` method. */
export async function compressedSquare(method) {
  await MeshoptEncoder.ready;
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT))
    .registerExtensions([EXTMeshoptCompression, KHRDracoMeshCompression])
    .registerDependencies({ "meshopt.encoder": MeshoptEncoder, "draco3d.encoder": await draco.createEncoderModule() });
  const document = await io.readBinary(build((b) => b.shape({ positions: SQUARE, indices: [0, 1, 2, 2, 1, 3] })).glb());
  if (method === "meshopt") document.createExtension(EXTMeshoptCompression).setRequired(true);
  else {
    document.createExtension(KHRDracoMeshCompression).setRequired(true)
      .setEncoderOptions({ method: KHRDracoMeshCompression.EncoderMethod[method.toUpperCase()] });
  }
  const { json, resources } = await io.writeJSON(document);
  const binary = resources[json.buffers[0].uri];
  delete json.buffers[0].uri;
  return { json, binary };
}

/** The files for `read`, from a GLB's two parts. */
export const glbOf = ({ json, binary }) => ({ "model.glb": packGlb(JSON.stringify(json), binary) });
