import assert from "node:assert/strict";
import { request } from "node:http";
import { launchFiles } from "../../src/cli/view/launch_files.ts";
import { serve } from "../../src/cli/view/server.ts";
import { checkSiteFolder, encoded, writeSite } from "../../src/cli/view/site.ts";
import { build } from "../gltf/builder.ts";
import { alphaPng } from "../gltf/samples.ts";
import { ROOT, workspace } from "../support/cli.ts";

/** A model with a buffer and a texture beside it, and a file that it does not name. */
function siteIn(here, published = false) {
  const model = build((b) => b.textured({ index: b.texture("a leaf.png") }));
  here.write("model.gltf", model.gltf("model.bin"));
  here.write("model.bin", model.binary());
  here.write("a leaf.png", alphaPng(255));
  here.write("private.txt", "not for the page");
  return launchFiles(here.path("model.gltf"), { optionalFeatures: true, mapSize: "64" }, { program: "s", published });
}

/** Unlike `fetch`, this sends the path and the Host as they are given. */
const ask = ({ addr: { port } }, path, options = {}) =>
  new Promise((resolve, reject) =>
    request({ host: "127.0.0.1", port, path, agent: false, ...options }, async (response) => {
      resolve({ status: response.statusCode, body: (await response.toArray()).join("") });
    }).on("error", reject).end()
  );

Deno.test("the server gives the files that the scene names, and no others", async () => {
  using here = workspace();
  await using server = serve(await siteIn(here), 0);
  assert.equal(server.addr.hostname, "127.0.0.1");
  const { model, start } = JSON.parse((await ask(server, "/launch.json")).body);
  assert.match(start, /map-size=64/);
  assert.deepEqual(model.beside.map(([name]) => name), ["model.bin", "a leaf.png"]);
  assert.match((await ask(server, `/${model.url}`)).body, /"asset"/);
  for (
    const path of ["/private.txt", "/../private.txt", "/%2e%2e/deno.json", "/scene-3.bin", here.path("private.txt")]
  ) {
    assert.equal((await ask(server, encodeURI(path))).status, 404, path);
  }
  assert.equal((await ask(server, "/launch.json", { method: "POST" })).status, 405);

  here.write("model.gltf", "exported again");
  assert.equal((await ask(server, `/${model.url}`)).body, "exported again");
  Deno.removeSync(here.path("model.gltf"));
  assert.deepEqual(await ask(server, `/${model.url}`), {
    status: 404,
    body: "That cannot be read: it does not exist.\n",
  });
});

Deno.test("the server answers only to this machine's own names", async () => {
  await using server = serve(new Map([["index.html", encoded("page")]]), 0);
  const statusAs = async (host) => (await ask(server, "/", { headers: { host } })).status;
  const { port } = server.addr;
  for (const host of [`127.0.0.1:${port}`, `localhost:${port}`]) assert.equal(await statusAs(host), 200, host);
  for (const host of [`other.test:${port}`, "127.0.0.1.other.test", "notlocalhost"]) {
    assert.equal(await statusAs(host), 403, host);
  }
  assert.throws(() => serve(new Map(), port), { name: "InputError", message: /--port \d+: it is in use/ });
});

Deno.test("a static build tells no folders, drops an earlier scene's files, and spares another page", async () => {
  using here = workspace();
  await writeSite((await siteIn(here, true)).set("index.html", encoded("page")), here.path("site"));
  assert.deepEqual(here.list("site"), ["index.html", "launch.json", "scene-0.bin", "scene-1.bin", "scene-2.bin"]);
  assert.ok(!JSON.stringify(here.json("site/launch.json")).includes("sundial"));
  await checkSiteFolder(here.path("site"));
  await writeSite(await launchFiles("yard", {}, { program: "s", published: true }), here.path("site"));
  assert.deepEqual(here.list("site"), ["index.html", "launch.json"]);
  here.write("index.html", "someone's own");
  await assert.rejects(checkSiteFolder(here.path(".")), /already holds another index.html/);
});

Deno.test("only the viewer's task may use the network, and only at 127.0.0.1", () => {
  const { permissions, tasks } = JSON.parse(Deno.readTextFileSync(`${ROOT}/deno.json`));
  assert.deepEqual(Object.entries(permissions).flatMap(([name, { net }]) => net ? [[name, net]] : []), [["view", [
    "127.0.0.1",
  ]]]);
  assert.deepEqual(Object.keys(tasks).filter((name) => /-P=view|--allow-net/.test(tasks[name].command)), ["view"]);
});
