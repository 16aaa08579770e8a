// The lines that the snippets for three.js share.

import type { Snippet, Staging } from "../engine.ts";
import { castsExpression } from "../model/snippets.ts";
import type { Values } from "../parameters.ts";
import { type Filtering, type RendererName, RENDERERS, SIDES, TYPES, VERSION } from "./common.ts";

/** Before this release, `WebGLRenderer` had another filter, which values for the later one do not suit. */
const FIRST_WEBGL = "0.182";

export const versionsFor = (renderer: RendererName): string =>
  renderer === "webgl" ? `${FIRST_WEBGL} to ${VERSION}` : VERSION;

interface Heading {
  renderer: RendererName;
  /** By default, all that have the renderer's filter. */
  versions?: string;
  /** Paths within `three/addons/`, each named after the class that it exports. */
  addons?: readonly string[];
  /** What the snippet takes the name `light` to be. */
  light: string;
}

/** A snippet's start. Under the other renderer it would fail without a word, so it checks. */
export function headLines({ renderer, versions = versionsFor(renderer), addons = [], light }: Heading): string[] {
  const name = RENDERERS[renderer];
  return [
    `// For three.js ${versions}, under ${name}.`,
    `import * as THREE from "${renderer === "webgl" ? "three" : "three/webgpu"}";`,
    ...addons.map((path) => `import { ${path.split("/").at(-1)} } from "three/addons/${path}.js";`),
    "",
    `// Run this once the level is in \`scene\`, and before the first frame. \`light\` is ${light}.`,
    `if (!renderer.is${name}) throw new Error("These shadow settings are for ${name}.");`,
  ];
}

/** Sets up the mesh named `object`. `more` is what each of its materials needs as well. */
export function meshLines({ shadowSide }: Filtering, staging: Staging, ...more: string[]): string[] {
  const perMaterial = [...shadowSide === "auto" ? [] : [`material.shadowSide = THREE.${SIDES[shadowSide]};`], ...more];
  const loop = ["for (const material of [object.material].flat()) {", ...perMaterial.map((line) => `  ${line}`), "}"];
  return [
    "if (!object.isMesh) return;",
    `object.castShadow = ${castsExpression(staging, "object.material.name")};`,
    "object.receiveShadow = true;",
    ...perMaterial.length > 0 ? loop : [],
  ];
}

/** Switches shadows on, in the renderer and in every mesh. */
export const sceneLines = (values: Filtering, staging: Staging, ...more: string[]): string[] => [
  "renderer.shadowMap.enabled = true;",
  `renderer.shadowMap.type = THREE.${TYPES[values.type]};`,
  "scene.traverse((object) => {",
  ...meshLines(values, staging, ...more).map((line) => `  ${line}`),
  "});",
];

/** Gives `light` its shadow. */
export function lightLines(values: Filtering & Record<"bias" | "mapSize" | "near" | "far", number>): string[] {
  return [
    "light.castShadow = true;",
    `light.shadow.mapSize.set(${values.mapSize}, ${values.mapSize});`,
    ...(["near", "far"] as const).map((name) => `light.shadow.camera.${name} = ${values[name]};`),
    ...(["bias", "normalBias", "radius"] as const).map((name) => `light.shadow.${name} = ${values[name]};`),
  ];
}

/** The options that both kinds of CSM take, a line each. */
export function optionLines({ mode, breaks, ...rest }: { mode: string; breaks: readonly number[] } & Values): string[] {
  const callback = `  customSplitsCallback: (count, near, far, breaks) => breaks.push(${[...breaks, 1].join(", ")}),`;
  return [
    ...Object.entries({ ...rest, mode }).map(([name, is]) => `  ${name}: ${JSON.stringify(is)},`),
    ...mode === "custom" ? [callback] : [],
  ];
}

export const javaScript = (lines: readonly string[]): Snippet => ({ language: "JavaScript", code: lines.join("\n") });

export const sideRemarks = ({ shadowSide }: Filtering): string[] =>
  shadowSide === "auto" ? [] : [
    `The snippet changes every material: it sets shadowSide to ${SIDES[shadowSide]}. ` +
    "A material that you add later needs the same.",
  ];
