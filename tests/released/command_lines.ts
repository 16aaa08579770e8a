import assert from "node:assert/strict";

export const jsonAt = (path) => JSON.parse(Deno.readTextFileSync(path));

/** Which of `keys`, a list with spaces between, `object` lacks. */
export const lacking = (keys, object) => keys.split(" ").filter((key) => !(key in object));

/** Runs each command line in the workspace `here`, and asserts that the JSON it prints has the keys beside it. */
export async function assertLinesRun(test, here, lines, shared) {
  for (const [line, keys] of lines) {
    await test.step(line.replace(shared, "…"), async () => {
      const { code, stdout, stderr } = await here.run(line);
      assert.equal(code, 0, stderr);
      if (keys) assert.deepEqual(lacking(keys, JSON.parse(stdout)), []);
    });
  }
}
