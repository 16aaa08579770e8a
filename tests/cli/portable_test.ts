// What must hold on Windows, as far as it can be checked anywhere.
import assert from "node:assert/strict";
import { join } from "node:path";
import { windowsNameProblem } from "../../src/files.ts";
import { shellWord } from "../../src/shell.ts";
import { ROOT, workspace } from "../support/cli.ts";

Deno.test("names that Windows cannot have are known, in any part of a path", () => {
  for (const path of ["con.png", "out/NUL", "C:\\a\\com1.tar.gz", "aux\\a.png", "ab:c.png", "a?.png", "out./a.png"]) {
    assert.ok(windowsNameProblem(path), path);
  }
  for (const path of ["C:\\mes scènes\\console.png", "..\\con-chart.png", "./a.png", "\\\\host\\share\\com10.png"]) {
    assert.equal(windowsNameProblem(path), undefined, path);
  }
});

Deno.test("a word for PowerShell is quoted wherever that would take it for a list, a variable or an end of quotes", () => {
  const words = {
    "level.glb": "level.glb",
    "C:\\levels\\a.glb": "C:\\levels\\a.glb",
    "-0.5": "-0.5",
    "-1,-2.5,3": "'-1,-2.5,3'",
    "1280x720": "'1280x720'",
    "it's $(no) `a’": "'it''s $(no) `a’’'",
    "@a": "'@a'",
    'a\n"$b': '"a$([char]10)`"`$b"',
    "": "''",
  };
  for (const [text, word] of Object.entries(words)) assert.equal(shellWord(text, "powershell"), word);
});

Deno.test("no task is allowed native code, which an add-on would need", () => {
  for (const file of ["deno.json", "bench/peers/deno.json", "src/cli/deno.ts"]) {
    assert.doesNotMatch(Deno.readTextFileSync(join(ROOT, file)), /\bffi\b/, file);
  }
});

Deno.test("--adapter is checked, and reaches the request", async () => {
  using here = workspace();
  assert.match((await here.run("doctor --adapter low")).stderr, /--adapter low is not known. Did you mean "low-power"/);
  here.write(
    "no_device.cjs",
    `GPU.prototype.requestAdapter = async (options) => ({
      info: { description: JSON.stringify(options) }, features: new Set(), limits: {},
      requestDevice: () => Promise.reject(new Error("Lost.")),
    });`,
  );
  const env = { NODE_OPTIONS: `--require "${here.path("no_device.cjs")}"` };
  const { code, stderr } = await here.run("render yard --adapter low-power", { env });
  assert.equal(code, 3);
  assert.match(
    stderr,
    /^error: The adapter \{"powerPreference":"low-power"\} gave no device: Lost\. .*DENO_WEBGPU_BACKEND/,
  );
});
