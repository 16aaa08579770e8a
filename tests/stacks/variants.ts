// Every way that a shader can be linked, found from what its modules import.
import { layoutOf, resolveEngine } from "../../src/engines/config.ts";
import { ENGINE_NAMES, ENGINES } from "../../src/engines/engines.ts";
import { modelVariant } from "../../src/engines/model/lookup.ts";
import { SAMPLED, STORED } from "../../src/gpu/table.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { MAX_CASCADES, SETTINGS } from "../../src/settings/settings.ts";
import { binConstants } from "../../src/shadows/exact/bins.ts";
import { lookupVariant } from "../../src/shadows/lookup/lookup.ts";
import { SHADERS } from "../../src/study/shaders.ts";
import { DEFAULT_SIZE } from "../../src/views/views.ts";

const MODULES = Object.keys(SHADERS.sources);
const EMBEDDED = "shadows/lookup/sun_visibility";
const READS_STORED_TABLES = /^(render\/|shadows\/exact\/(bins\/|trace_rays|\w+_beams))/;

const product = (axes) =>
  Object.entries(axes).reduce(
    (rows, [name, values]) => rows.flatMap((row) => values.map((value) => ({ ...row, [name]: value }))),
    [{}],
  );

/** The lookup's roles and constants go together, as the settings choose them. */
const LOOKUPS = product({
  ...Object.fromEntries(["filter", "storage", "biasMode", "select"].map((name) => [name, SETTINGS[name].choices])),
  blend: [0, 0.1],
  sunAngle: [0, 0.53],
  beams: [{}, { antialias: "on" }, { sunRays: 8 }, { antialias: "on", sunRays: 8 }],
}).map(({ beams, ...rest }) => ({ ...rest, ...beams })).flatMap((settings) =>
  [false, true].map((cutOuts) => lookupVariant(resolveSettings(settings), cutOuts, STORED))
);

/** The values of a parameter that can change a shader. */
function valuesOf({ type, choices, min, max, default: fallback }) {
  if (type === "integer" && max - min < MAX_CASCADES) return Array.from({ length: max - min + 1 }, (_, i) => min + i);
  return type === "boolean" ? [false, true] : type === "number" && fallback === 0 ? [1] : choices ?? [];
}

/** Each engine's roles and constants, with one parameter at a time moved from its default. */
const MODELS = ENGINE_NAMES.flatMap((engine) =>
  Object.entries(ENGINES[engine].parameters).flatMap(([name, parameter]) =>
    valuesOf(parameter).map((value) => {
      const layout = layoutOf({ engine, set: { ...resolveEngine(engine).set, [name]: value } });
      const { constants, chosen } = modelVariant(layout);
      return { constants, chosen: { ...chosen, ...layout.offset && { offset: layout.offset.module } } };
    })
  )
);

/** The other roles may be filled by any of these, and the other constants are switches unless they are here. */
const ROLES = { light: "render/lights/", output: "render/outputs/", depth: "shadows/fit/depth_" };
const NUMBERS = {
  CASCADE_COUNT: [1, MAX_CASCADES],
  ...Object.fromEntries(Object.entries(binConstants(DEFAULT_SIZE)).map(([name, value]) => [name, [value]])),
};

/** Whether the renderer would put these together. */
function isUsed(root, { light, output, kernel, engine, offset }, { BEAMS, SMOOTHED }) {
  const exact = kernel.includes("/exact/");
  if (root.startsWith("shadows/exact/bins/")) return exact;
  if (root.endsWith("_beams")) return root.includes("smooth") ? SMOOTHED : BEAMS;
  if (/^shadows\/exact\/\w+_rays$/.test(root)) return exact;
  if (root === "shadows/mask/fill") return !exact && !engine;
  if (root === "engines/caster") return !!offset;
  if (!light) return !engine;
  if (light.endsWith("/engine") !== !!engine) return false;
  if (!output) return !!engine || light.endsWith("/maps");
  if (output.endsWith("/capped") && !kernel.endsWith("/pcss")) return false;
  if (light.endsWith("/masked")) return exact;
  if (engine || light.endsWith("/maps")) return !exact;
  return output.endsWith("/lit") || light.endsWith("/traced") && output.endsWith("/mask");
}

/** The modules that `root` reaches under `chosen`, and the roles and constants that they import. */
function reach(root, chosen) {
  const found = { modules: new Set([root]), roles: new Set(), constants: new Set() };
  for (const module of found.modules) {
    for (const [, path, names] of SHADERS.sources[module].matchAll(/^import ([\w:]+)::(\w+|\{[^}]*\});/gm)) {
      const [kind, ...rest] = path.split("::");
      if (kind === "package") found.modules.add(rest.join("/"));
      else if (kind === "constants") names.match(/\w+/g).forEach((name) => found.constants.add(name));
      else if (found.roles.add(rest[0]) && chosen[rest[0]]) found.modules.add(chosen[rest[0]]);
    }
  }
  return found;
}

const pick = (values, names) => Object.fromEntries(Object.entries(values).filter(([name]) => names.has(name)));

/** `reached` gathers the modules that the variants hold. */
function variantsOf(root, reached) {
  const fillers = Object.entries(ROLES).map((
    [role, start],
  ) => [role, MODULES.filter((name) => name.startsWith(start))]);
  const variants = new Map();
  const { roles } = reach(root, Object.fromEntries(fillers.map(([role, names]) => [role, names.at(-1)])));
  for (const free of product(pick(Object.fromEntries(fillers), roles))) {
    for (
      const lookup of [...LOOKUPS, ...MODELS].filter(({ chosen, constants }) =>
        isUsed(root, { ...chosen, ...free }, constants)
      )
    ) {
      const stored = READS_STORED_TABLES.test(root) && !free.light?.endsWith("/masked");
      const table = (stored ? STORED : SAMPLED).module;
      const image = (stored && root !== "render/reference" ? SAMPLED : STORED).module;
      const all = { ...lookup.chosen, ...free, table, image };
      const { modules, roles, constants } = reach(root, all);
      const given = { ...lookup.constants, ...root === EMBEDDED && { ON_PLANE: false } };
      if (root.startsWith("shadows/") && root !== EMBEDDED) delete given.ON_PLANE;
      const open = [...constants].filter((name) => !(name in given || name in SHADERS.constants));
      modules.forEach((module) => reached.add(module));
      for (const more of product(Object.fromEntries(open.map((name) => [name, NUMBERS[name] ?? [false, true]])))) {
        const chosen = pick(all, roles);
        const variant = { constants: { ...pick(given, constants), ...more }, chosen };
        variants.set(
          JSON.stringify(variant),
          root === EMBEDDED ? { ...variant, prefix: "sundial_", group: 2 } : variant,
        );
      }
    }
  }
  return [...variants.values()].map((variant) => ({ root, variant }));
}

/** The variants of every module with an entry point, and of the embedders' code; and any module that none reaches. */
export function allVariants() {
  const reached = new Set();
  const roots = MODULES.filter((module) => /^@(vertex|fragment|compute)/m.test(SHADERS.sources[module]));
  const variants = [...roots, EMBEDDED].flatMap((root) => variantsOf(root, reached));
  return { variants, unreached: MODULES.filter((module) => !reached.has(module)) };
}
