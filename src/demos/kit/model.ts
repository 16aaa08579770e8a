import { add, cross, normalize, subtract, type Vec3 } from "../../cascades/vector.ts";
import type { Material, Mesh } from "../../geometry/mesh.ts";
import type { Rgb } from "./color.ts";
import { type Placing, transformOf, transformPoint } from "./placing.ts";
import type { Shape } from "./shapes.ts";

/** Materials that leave the colour to the vertices. */
export const MATT: Material = { color: [1, 1, 1, 1], roughness: 0.9 };
export const GLOSSY: Material = { color: [1, 1, 1, 1], roughness: 0.15 };

/** Gathers coloured shapes into one mesh. */
export class Model {
  readonly #points: Vec3[] = [];
  readonly #colors: number[] = [];
  readonly #indices: number[] = [];

  constructor(readonly name: string) {}

  /** The vertices so far. */
  get points(): readonly Vec3[] {
    return this.#points;
  }

  add({ points, indices }: Shape, color: Rgb, placing?: Placing): this {
    const first = this.#points.length;
    const transform = placing && transformOf(placing);
    for (const index of indices) this.#indices.push(first + index);
    for (const point of points) {
      this.#points.push(transform ? transformPoint(transform, point) : point);
      this.#colors.push(color[0], color[1], color[2], 1);
    }
    return this;
  }

  /** The mesh, shaded in facets. */
  flat(material: Material = MATT): Mesh {
    const positions = new Float32Array(3 * this.#points.length);
    this.#points.forEach((point, i) => positions.set(point, 3 * i));
    const indices = new Uint32Array(this.#indices);
    const colors = new Float32Array(this.#colors);
    return { name: this.name, positions, indices, colors, material };
  }

  /** The mesh, with each vertex's normal the mean of its triangles', weighted by area. */
  smooth(material: Material = MATT): Mesh {
    const sums = this.#points.map((): Vec3 => [0, 0, 0]);
    for (let i = 0; i < this.#indices.length; i += 3) {
      const corners = this.#indices.slice(i, i + 3);
      const [a, b, c] = corners.map((corner) => this.#points[corner]);
      const normal = cross(subtract(b, a), subtract(c, a));
      for (const corner of corners) sums[corner] = add(sums[corner], normal);
    }
    return { ...this.flat(material), normals: new Float32Array(sums.flatMap(normalize)) };
  }
}
