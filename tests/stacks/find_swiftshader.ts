// Prints the path of the Vulkan manifest of the SwiftShader that comes with Chromium.
import assert from "node:assert/strict";
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { findChromium } from "../support/browser.ts";

const program = realpathSync(findChromium());
// On Debian and Fedora the program on the path is a script, and the browser is under `lib`.
const folders = [".", `../lib/${basename(program)}`, "../lib64/chromium-browser"];
const manifests = folders.map((folder) => join(dirname(program), folder, "vk_swiftshader_icd.json"));
const manifest = manifests.find((path) => existsSync(path));
assert.ok(manifest, `Found none of ${manifests.join(", ")}. Set SWIFTSHADER to the path of vk_swiftshader_icd.json.`);
console.log(manifest);
