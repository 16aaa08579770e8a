// A plain record of what has been added to some passes, which makes each change to all of them.
import { placeMeshes, ShadowPass } from "@sundial/sundial/shadows";
import { posed } from "./meshes.ts";

export class World {
  /** Each has the mesh as it was given, its replaced `positions`, its `pose`, and its handle in each pass. */
  meshes = [];
  instances = [];

  /** Makes a pass for each of `settings`, of `placements`. */
  constructor(device, placements, settings, limits = {}) {
    const geometry = placeMeshes(placements);
    this.device = device;
    this.passes = settings.map((each) => new ShadowPass(device, geometry, each, limits));
    this.meshes = geometry.meshes.map((mesh, i) => ({ mesh, pose: {}, handles: settings.map(() => i) }));
    this.instances = placements.map(({ matrix }, i) => ({
      of: this.meshes[geometry.instanceMeshes[i]],
      matrix,
      visible: true,
      handles: settings.map(() => i),
    }));
  }

  #call(method, { handles }, ...more) {
    return this.passes.map((pass, i) => pass[method](handles[i], ...more));
  }

  addMesh(mesh) {
    this.meshes.push({ mesh, pose: {}, handles: this.passes.map((pass) => pass.addMesh(mesh)) });
    return this.meshes.at(-1);
  }

  removeMesh(record) {
    this.#call("removeMesh", record);
    this.meshes = this.meshes.filter((other) => other !== record);
    this.instances = this.instances.filter(({ of }) => of !== record);
  }

  replaceMesh(record, mesh) {
    this.#call("replaceMesh", record, mesh);
    Object.assign(record, { mesh, positions: undefined, pose: {} });
  }

  setVertices(record, positions) {
    this.#call("setVertices", record, record.positions = positions);
  }

  pose(record, pose) {
    this.#call("pose", record, pose);
    Object.assign(record.pose, pose);
  }

  addInstance(of, matrix) {
    this.instances.push({ of, matrix, visible: true, handles: this.#call("addInstance", of, matrix) });
    return this.instances.at(-1);
  }

  removeInstance(record) {
    this.#call("removeInstance", record);
    this.instances = this.instances.filter((other) => other !== record);
  }

  setVisible(record, visible) {
    this.#call("setVisible", record, record.visible = visible);
  }

  move(record, matrix) {
    this.#call("move", record, record.matrix = matrix);
  }

  #shown(meshOf) {
    const meshes = new Map(this.meshes.map((record) => [record, meshOf(record)]));
    const shown = this.instances.filter(({ visible }) => visible);
    return { meshes, geometry: placeMeshes(shown.map(({ of, matrix }) => ({ mesh: meshes.get(of), matrix }))) };
  }

  /** What is shown now, as rigid meshes. */
  get scene() {
    return this.#shown(({ mesh, positions = mesh.positions, pose }) => posed({ ...mesh, positions }, pose)).geometry;
  }

  /** A new pass, which has only ever had what is shown now. */
  async afresh(settings) {
    const { meshes, geometry } = this.#shown(({ mesh, positions = mesh.positions }) => ({ ...mesh, positions }));
    const pass = new ShadowPass(this.device, geometry, settings);
    for (const [{ positions, pose }, mesh] of meshes) {
      const handle = geometry.meshes.indexOf(mesh);
      if (handle >= 0 && positions) pass.setVertices(handle, positions);
      if (handle >= 0 && Object.keys(pose).length > 0) pass.pose(handle, pose);
    }
    await pass.ready;
    return pass;
  }

  get ready() {
    return Promise.all(this.passes.map(({ ready }) => ready));
  }

  [Symbol.dispose]() {
    for (const pass of this.passes) pass[Symbol.dispose]();
  }
}
