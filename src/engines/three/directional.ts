// A plain `DirectionalLight` in three.js, under either renderer: one map, in a box that stays where it is put.

import { integer } from "../../settings/settings.ts";
import { number, point, UNBOUNDED, type ValuesOf } from "../parameters.ts";
import { add, addScaled, normalize, perAxis, type Vec3 } from "../../cascades/vector.ts";
import {
  biasesOf,
  checkRising,
  rendererChoice,
  RENDERERS,
  SHADOW,
  shadowKnobs,
  shadowLayout,
  shadowSearch,
  VERSION,
} from "./common.ts";
import type { Engine, Fit, Outlook, Snippet, Staging } from "../engine.ts";
import { lookingAlong } from "../model/slices.ts";
import { toLight } from "../../cascades/light.ts";
import { headLines, javaScript, lightLines, meshLines, sceneLines, sideRemarks, versionsFor } from "./snippets.ts";
import { rounded } from "../model/knobs.ts";
import { boxOver, coverKnob } from "./directional_box.ts";

const side = (fallback: number, name: string) =>
  number(fallback, -UNBOUNDED, UNBOUNDED, `\`shadow.camera.${name}\`, in world units from the target`);

const PARAMETERS = {
  mapSize: integer(512, 16, 16384, "Texels along each side of the map"),
  target: point("`light.target.position`"),
  distance: number(10, 1e-6, UNBOUNDED, "How far from its target the light stands. The engine has no default"),
  left: side(-5, "left"),
  right: side(5, "right"),
  bottom: side(-5, "bottom"),
  top: side(5, "top"),
  near: number(0.5, -UNBOUNDED, UNBOUNDED, "`shadow.camera.near`; what is nearer to the light casts nothing"),
  far: number(500, 1e-6, UNBOUNDED, "`shadow.camera.far`; receivers beyond it are lit"),
  ...SHADOW,
  renderer: rendererChoice("webgl"),
};

type Directional = ValuesOf<typeof PARAMETERS>;

const BOX = ["left", "right", "top", "bottom"] as const;

const targetOf = ({ target }: Directional): Vec3 => perAxis((axis) => target[axis]);

function fit(values: Directional, { frustum, sun }: Outlook): Fit {
  const { left, right, top, bottom, near, far } = values;
  const basis = lookingAlong(sun);
  const light = add(toLight(basis, targetOf(values)), [0, 0, -values.distance]);
  const layer = {
    end: frustum.far,
    box: { min: add(light, [left, -top, near]), max: add(light, [right, -bottom, far]) },
    sunOffset: -values.bias * (far - near),
    normalOffset: values.normalBias,
    radius: values.radius,
  };
  return { basis, start: frustum.near, layers: [layer] };
}

/** For react-three-fiber. Its canvas makes a `WebGLRenderer`, unless it is given another. */
function component(values: Directional, staging: Staging): Snippet {
  const { mapSize, distance, near, far, renderer, type } = values;
  const position = addScaled(targetOf(values), normalize(staging.sun), -distance);
  const lines = [
    `// For react-three-fiber 9 and three.js ${versionsFor(renderer)}, under ${RENDERERS[renderer]}.`,
    'import { useThree } from "@react-three/fiber";',
    'import { useLayoutEffect } from "react";',
    ...values.shadowSide === "auto" ? [] : ['import * as THREE from "three";'],
    "",
    `// Put <Sun /> in <Canvas shadows="${type === "pcf" ? "percentage" : "basic"}">, after the level and within the ` +
    "same <Suspense>.",
    "export function Sun(props) {",
    "  const scene = useThree((state) => state.scene);",
    "  useLayoutEffect(() => {",
    "    scene.traverse((object) => {",
    ...meshLines(values, staging).map((line) => `      ${line}`),
    "    });",
    "  }, [scene]);",
    "  return (",
    "    <directionalLight",
    "      castShadow",
    `      position={[${position.map((at) => rounded(at, 8)).join(", ")}]}`,
    `      target-position={[${values.target.join(", ")}]}`,
    "      onUpdate={(light) => light.target.updateMatrixWorld()}",
    `      shadow-mapSize={[${mapSize}, ${mapSize}]}`,
    ...(["bias", "normalBias", "radius"] as const).map((name) => `      shadow-${name}={${values[name]}}`),
    "      {...props}",
    "    >",
    `      <orthographicCamera attach="shadow-camera" args={[${
      [...BOX.map((name) => values[name]), near, far].join(", ")
    }]} />`,
    "    </directionalLight>",
    "  );",
    "}",
  ];
  return { language: "JSX", code: lines.join("\n") };
}

function snippets(values: Directional, staging: Staging): Snippet[] {
  const script = javaScript([
    ...headLines({ renderer: values.renderer, light: "your DirectionalLight" }),
    ...sceneLines(values, staging),
    "// The light keeps its direction, and moves to where its box holds the level.",
    "const [from, to] = [light, light.target].map((object) => object.getWorldPosition(new THREE.Vector3()));",
    "scene.add(light, light.target);",
    `light.target.position.set(${values.target.join(", ")});`,
    `light.position.copy(light.target.position).add(from.sub(to).setLength(${values.distance}));`,
    ...lightLines(values),
    ...BOX.map((name) => `light.shadow.camera.${name} = ${values[name]};`),
    "light.shadow.camera.updateProjectionMatrix();",
  ]);
  return [script, component(values, staging)];
}

export const THREE_DIRECTIONAL: Engine<Directional> = {
  title: "three.js DirectionalLight",
  version: VERSION,
  use: "One DirectionalLight, as most apps have, under WebGLRenderer or with --set renderer=webgpu",
  checked: true,
  parameters: PARAMETERS,
  unmodelled: /^blurSamples$/,
  check: (values) => checkRising(values, ["left", "right"], ["bottom", "top"], ["near", "far"]),
  layout: (values) => ({
    ...shadowLayout(values, values.renderer),
    cascades: 1,
    texels: [values.mapSize, values.mapSize],
    lookup: "engines/three/csm",
  }),
  fit,
  snippets,
  remarks: (values) => [
    `Nothing has a shadow outside the light's box, which is ${rounded(values.right - values.left)} wide and suits ` +
    "these views. To go beyond them, tune along a longer --path, or move the light and its target with the camera.",
    ...sideRemarks(values),
  ],
  // There is no split, so a sweep varies the filter.
  sweep: {
    split: { name: "radius", values: [0, 1, 2] },
    size: { name: "mapSize", values: [512, 1024, 2048, 4096] },
  },
  search: {
    ...shadowSearch(),
    knobs: (extent) => ({ ...shadowKnobs(extent), cover: coverKnob(extent) }),
    derive(knobs, values, { pinned, ...extent }) {
      const box = boxOver(extent, knobs.cover, pinned);
      const { left, right, top, bottom, near, far, mapSize, renderer } = { ...values, ...box, ...pinned };
      const offsets = extent.hasNormals || renderer === "webgpu";
      const width = Math.max(right - left, top - bottom);
      return { ...box, ...biasesOf(knobs, { distance: width, depth: far - near, mapSize, offsets }) };
    },
    essentials: (extent) => boxOver(extent, Infinity),
  },
};
