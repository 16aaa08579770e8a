// Engines that need a browser: their pages, and the subject as those are given it.
import { Buffer } from "node:buffer";
import { type Browser, chromium, type Page } from "playwright-core";
import { cross, normalize, subtract, type Vec3 } from "../../src/cascades/vector.ts";
import { GpuError } from "../../src/errors.ts";
import type { Mesh } from "../../src/geometry/mesh.ts";
import { findChromium } from "../../tests/support/browser.ts";
import type { Subject } from "./real.ts";

/** The machine's own WebGL, which on Linux is Mesa's; and failing that, Chromium's software one. */
const DRIVERS = [
  ["--enable-gpu", "--ignore-gpu-blocklist", ...Deno.build.os === "linux" ? ["--use-angle=gl-egl"] : []],
  ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
];

const RENDERER = `{
  const gl = document.createElement("canvas").getContext("webgl2");
  gl?.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL)
}`;

/**
 * Starts Chromium, and says what it draws with. Two rasterisers give some edge pixels to different triangles, which
 * under foliage is about one pixel in a hundred, so it should be the one that draws the models.
 */
export async function launch(): Promise<{ browser: Browser; renderer: string }> {
  for (const args of DRIVERS) {
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: [...args, "--disable-quic"],
      env: { ...Deno.env.toObject(), EGL_PLATFORM: "surfaceless" },
    });
    const renderer = await browser.newPage().then((page) => page.evaluate<string | undefined>(RENDERER));
    if (renderer) return { browser, renderer };
    await browser.close();
  }
  throw new GpuError(
    "Chromium has no WebGL 2. Install a driver, such as libegl1, libgles2 and libgl1-mesa-dri on Debian.",
  );
}

/** A page's files by path. */
export type Files = Record<string, [type: string, body: string | Uint8Array]>;

/** Serves `files` to one page, on the loopback address, and opens `/`. */
export async function openPage(browser: Browser, files: Files): Promise<AsyncDisposable & { page: Page }> {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const [type, body] = files[new URL(request.url).pathname] ?? [];
    return type
      ? new Response(body as BodyInit, { headers: { "content-type": type } })
      : new Response("", { status: 404 });
  });
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.addr.port}/`);
  return { page, [Symbol.asyncDispose]: () => page.close().finally(() => server.shutdown()) };
}

const base64 = ({ buffer, byteOffset, byteLength }: ArrayBufferView): string =>
  Buffer.from(buffer, byteOffset, byteLength).toString("base64");

export const fromBase64 = (text: string): Uint8Array => new Uint8Array(Buffer.from(text, "base64"));

/** A mesh that has no normals gets flat ones, as glTF asks. */
function withNormals(mesh: Mesh): Mesh {
  if (mesh.normals) return mesh;
  const spread = (data: Float32Array, width: number) =>
    new Float32Array(mesh.indices.length * width).map((_, i) =>
      data[mesh.indices[Math.floor(i / width)] * width + i % width]
    );
  const positions = spread(mesh.positions, 3);
  const normals = new Float32Array(positions.length);
  for (let at = 0; at < positions.length; at += 9) {
    const [a, b, c] = [0, 3, 6].map((i): Vec3 => [positions[at + i], positions[at + i + 1], positions[at + i + 2]]);
    const normal = normalize(cross(subtract(b, a), subtract(c, a))).map((part) => part || 0);
    normals.set([...normal, ...normal, ...normal], at);
  }
  return { ...mesh, positions, normals, uvs: mesh.uvs && spread(mesh.uvs, 2), indices: mesh.indices.map((_, i) => i) };
}

/** The subject as JSON, with its arrays in base 64. */
export function subjectJson({ batches, cameras: [camera], sun, size }: Subject, clockwise = false): string {
  const meshes = batches.map(({ mesh, matrices }) => {
    const { positions, normals, uvs, indices, material } = withNormals(mesh);
    const { doubleSided = false, alphaCutoff, texture } = material!;
    return {
      positions: base64(positions),
      normals: base64(normals!),
      indices: base64(clockwise ? indices.map((_, i) => indices[i + [0, 1, -1][i % 3]]) : indices),
      doubleSided,
      cutOut: texture && { ...texture, rgba: base64(texture.rgba), uvs: base64(uvs!), alphaCutoff },
      matrices,
    };
  });
  return JSON.stringify({ meshes, camera, sun, size });
}
