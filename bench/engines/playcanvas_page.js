// The page in which PlayCanvas draws the subject's masks.
import * as pc from "playcanvas";

const { meshes, camera: view, sun, size: [width, height] } = await (await fetch("/subject.json")).json();
const WRAPS = {
  "repeat": pc.ADDRESS_REPEAT,
  "mirror-repeat": pc.ADDRESS_MIRRORED_REPEAT,
  "clamp-to-edge": pc.ADDRESS_CLAMP_TO_EDGE,
};

const canvas = Object.assign(document.createElement("canvas"), { width, height });
const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias: false, preserveDrawingBuffer: true } });
const device = app.graphicsDevice;
const arrayOf = (Type, text) => new Type(Uint8Array.fromBase64(text).buffer);

function materialOf({ doubleSided, cutOut }) {
  const material = new pc.StandardMaterial();
  Object.assign(material, { cull: doubleSided ? pc.CULLFACE_NONE : pc.CULLFACE_BACK, twoSidedLighting: doubleSided });
  // Under a white light, a white surface then shows the shadow term alone, wherever it faces the sun.
  material.shaderChunksVersion = "2.24";
  material.getShaderChunks(pc.SHADERLANGUAGE_GLSL).set(
    "lightDiffuseLambertPS",
    "float getLightDiffuse(vec3 normal, vec3 toEye, vec3 light) { return float(dot(normal, light) < 0.0); }",
  );
  if (cutOut) {
    const { rgba, wrap = ["repeat", "repeat"], nearest, alphaCutoff } = cutOut;
    const filter = nearest ? pc.FILTER_NEAREST : pc.FILTER_LINEAR;
    material.opacityMap = new pc.Texture(device, {
      width: cutOut.width,
      height: cutOut.height,
      levels: [arrayOf(Uint8Array, rgba)],
      mipmaps: false,
      minFilter: filter,
      magFilter: filter,
      addressU: WRAPS[wrap[0]],
      addressV: WRAPS[wrap[1]],
    });
    material.alphaTest = alphaCutoff;
  }
  material.update();
  return material;
}

function instancesOf(given) {
  const mesh = new pc.Mesh(device);
  mesh.setPositions(arrayOf(Float32Array, given.positions));
  mesh.setNormals(arrayOf(Float32Array, given.normals));
  if (given.cutOut) mesh.setUvs(0, arrayOf(Float32Array, given.cutOut.uvs));
  mesh.setIndices(arrayOf(Uint32Array, given.indices));
  mesh.update();
  const material = materialOf(given);
  return given.matrices.map((matrix) => {
    // A node's own position, rotation and scale could not hold a shear.
    const node = new pc.GraphNode();
    node.getWorldTransform().set(matrix);
    return Object.assign(new pc.MeshInstance(mesh, material, node), { castShadow: true });
  });
}

app.scene.layers.getLayerById(pc.LAYERID_WORLD).addMeshInstances(meshes.flatMap(instancesOf));
const camera = new pc.Entity();
app.root.addChild(camera);
camera.addComponent("camera", {
  clearColor: pc.Color.WHITE,
  gammaCorrection: pc.GAMMA_NONE,
  toneMapping: pc.TONEMAP_NONE,
  nearClip: view.near,
  farClip: view.far,
  ...view.ortho ? { projection: pc.PROJECTION_ORTHOGRAPHIC, orthoHeight: view.ortho / 2 } : { fov: view.fov },
});
camera.setPosition(...view.eye);
camera.lookAt(new pc.Vec3(view.target), new pc.Vec3(view.up));

/** Runs `code` on a new light, and gives the frame's green channel in base 64. */
export async function mask(code) {
  const entity = new pc.Entity();
  app.root.addChild(entity);
  // A light shines down its own y axis.
  entity.lookAt(...sun);
  entity.rotateLocal(90, 0, 0);
  globalThis.light = entity.addComponent("light", { type: "directional" });
  await import(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
  app.render();
  const { gl } = device;
  const rgba = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, rgba);
  entity.destroy();
  const rowOf = (i) => height - 1 - Math.floor(i / width);
  return new Uint8Array(width * height).map((_, i) => rgba[4 * (rowOf(i) * width + i % width) + 1]).toBase64();
}
