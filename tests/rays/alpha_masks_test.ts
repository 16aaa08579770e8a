import assert from "node:assert/strict";
import { Resources } from "../../src/gpu/resources.ts";
import { AlphaMasks } from "../../src/rays/alpha_masks.ts";
import { gpu } from "../support/gpu.ts";
import { cutOut } from "../support/scenes.ts";

Deno.test("distance fields take room only once they are wanted, are shared, and are freed with their materials", () => {
  using resources = new Resources(gpu.device);
  const masks = new AlphaMasks(resources);
  const bytesPerTexel = () => Math.floor(masks.table.bytes / 512 ** 2);
  const leaf = cutOut(512, (x) => x < 99);
  const materials = [leaf, { ...leaf, color: [0, 1, 0, 1] }, { ...leaf, alphaCutoff: 0.9 }];
  masks.add(materials[0]);
  assert.equal(bytesPerTexel(), 4);
  masks.keepDistances();
  assert.equal(bytesPerTexel(), 5);
  masks.add(materials[1]);
  assert.equal(bytesPerTexel(), 5);
  masks.add(materials[2]);
  assert.equal(bytesPerTexel(), 6);
  for (const material of materials) masks.remove(material);
  assert.equal(masks.table.allocate(6 * 512 ** 2 / 16), 0);
});
