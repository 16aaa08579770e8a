// The two ways that a model reaches the page: from its server, or from the user's hands.
import { InputError } from "../../errors.ts";
import type { SceneSource, Step, StoredFile } from "../../gltf/source.ts";
import { quoted } from "../../scene/wording.ts";
import { folded } from "../../text.ts";
import type { ServedModel } from "../launch.ts";

const stored = (id: string, blob: Blob): StoredFile => ({
  id,
  kind: "file",
  size: blob.size,
  start: async (count) => new Uint8Array(await blob.slice(0, count).arrayBuffer()),
  read: async () => new Uint8Array(await blob.arrayBuffer()),
});

async function download(url: string, name: string, step: Step): Promise<Blob> {
  const response = await fetch(url, { cache: "no-cache" }).catch(() => undefined);
  if (!response) throw new Error("the server does not answer");
  if (!response.ok) throw new Error(`the server answers ${response.status}`);
  const total = Number(response.headers.get("content-length"));
  let done = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, out) {
      done += chunk.length;
      step(`Fetching ${name}`, total > 0 ? Math.min(done / total, 1) : undefined);
      out.enqueue(chunk);
    },
  });
  return await new Response(response.body!.pipeThrough(counter)).blob();
}

export function served({ path, name, url, beside }: ServedModel, step: Step): SceneSource {
  const urls = new Map<string | undefined, string>([[undefined, url], ...beside]);
  const fetched = new Map<string, Blob>();
  return {
    path,
    name,
    async open(relative) {
      const url = urls.get(relative);
      if (url === undefined) throw new Error("it was not there when the viewer started");
      if (!fetched.has(url)) fetched.set(url, await download(url, relative ?? name, step));
      return stored(url, fetched.get(url)!);
    },
  };
}

/** The model among `files`. A browser does not tell their folders, so the others are found by name alone. */
export function dropped(files: readonly File[]): SceneSource {
  const models = files.length === 1 ? files : files.filter(({ name }) => /\.gl(b|tf)$/i.test(name));
  if (models.length !== 1) {
    const found = models.length > 1 ? models.map(({ name }) => quoted(name)).join(" and ") : "no .glb or .gltf file";
    throw new InputError(`These files hold ${found}. Give one model, with any files that it names.`);
  }
  const [model] = models;
  return {
    // The folder keeps it apart from a built-in scene of the same name.
    path: model.name.includes(".") ? model.name : `./${model.name}`,
    name: model.name,
    open(relative) {
      const wanted = relative?.split(/[/\\]/).at(-1);
      const file = wanted === undefined ? model : files.find(({ name }) => name === wanted) ??
        files.find(({ name }) => folded(name) === folded(wanted));
      return file ? Promise.resolve(stored(file.name, file)) : Promise.reject(new Error("it was not dropped with it"));
    },
  };
}
