// A brute-force ray tracer in double precision. It shares no code with the product.
const sub = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const along = (a, b, t) => [a[0] + b[0] * t, a[1] + b[1] * t, a[2] + b[2] * t];
const unit = (a) => along([0, 0, 0], a, 1 / Math.hypot(...a));

function trianglesOf({ meshes, instanceMeshes, transforms }) {
  return [...instanceMeshes].flatMap((index, instance) => {
    const { positions, indices, uvs, material, casts = true, receives = true } = meshes[index];
    const rows = [0, 4, 8].map((at) => transforms.subarray(12 * instance + at));
    const mirror = Math.sign(dot(rows[0], cross(rows[1], rows[2])));
    return Array.from({ length: indices.length / 3 }, (_, i) => {
      const corners = [...indices.subarray(3 * i, 3 * i + 3)];
      const [a, b, c] = corners.map((v) => rows.map((row) => dot(row, positions.subarray(3 * v)) + row[3]));
      const u = sub(b, a);
      const v = sub(c, a);
      const uv = uvs && corners.map((v) => uvs.subarray(2 * v));
      return {
        a,
        u,
        v,
        normal: along([0, 0, 0], unit(cross(u, v)), mirror),
        uv,
        material,
        casts,
        receives,
        run: `${instance} ${i >> 5}`,
      };
    });
  });
}

/** Runs of triangles, each with a sphere round it. They only save time. */
function groupsOf(triangles) {
  return [...Map.groupBy(triangles, ({ run }) => run).values()].map((members) => {
    const corners = members.flatMap(({ a, u, v }) => [a, along(a, u, 1), along(a, v, 1)]);
    const centre = corners.reduce((sum, corner) => along(sum, corner, 1 / corners.length), [0, 0, 0]);
    return {
      members,
      centre,
      radius: 1.001 * Math.max(...corners.map((corner) => Math.hypot(...sub(corner, centre)))),
    };
  });
}

/** The triangles that a line may meet. */
function near(groups, origin, direction) {
  const found = [];
  const x = direction[0], y = direction[1], z = direction[2];
  for (const { members, centre, radius } of groups) {
    const dx = centre[0] - origin[0], dy = centre[1] - origin[1], dz = centre[2] - origin[2];
    const aside = (dy * z - dz * y) ** 2 + (dz * x - dx * z) ** 2 + (dx * y - dy * x) ** 2;
    if (aside <= radius * radius * (x * x + y * y + z * z)) found.push(...members);
  }
  return found;
}

/** Cut-outs here are sampled at the nearest texel, and repeat. */
function isHole({ material, uv }, s, t) {
  if (material?.alphaCutoff === undefined) return false;
  const { width, height, rgba } = material.texture;
  const [x, y] = [width, height].map((side, k) => {
    const at = uv[0][k] * (1 - s - t) + uv[1][k] * s + uv[2][k] * t;
    return Math.floor((at - Math.floor(at)) * side);
  });
  return rgba[4 * (y * width + x) + 3] < 128;
}

function distanceTo(triangle, origin, direction) {
  const p = cross(direction, triangle.v);
  const det = dot(triangle.u, p);
  const from = sub(origin, triangle.a);
  const s = dot(from, p) / det;
  if (!(s >= 0 && s <= 1)) return NaN;
  const q = cross(from, triangle.u);
  const t = dot(direction, q) / det;
  return t >= 0 && s + t <= 1 && !isHole(triangle, s, t) ? dot(triangle.v, q) / det : NaN;
}

/** The ray through a pixel's centre, with a view depth of 1. */
export function rayThrough({ eye, target, fov, ortho }, [width, height], x, y) {
  const forward = unit(sub(target, eye));
  const flat = Math.hypot(forward[0], forward[2]) > 1e-9;
  const right = unit(cross(forward, flat ? [0, 1, 0] : [0, 0, -1]));
  const up = cross(right, forward);
  const across = along(along([0, 0, 0], right, (2 * x + 1 - width) / height), up, (height - 2 * y - 1) / height);
  if (ortho) return { origin: along(eye, across, ortho / 2), direction: forward };
  return { origin: eye, direction: along(forward, across, Math.tan(fov * Math.PI / 360)) };
}

/**
 * For each pixel: `visibility` and `scored` as the product defines them, and the `points`, `normals` and `depths` seen.
 * `clearanceOf(depth, cosine)` says how far a shadow ray starts from its point, along the normal and toward the sun.
 */
export function traceOnCpu(scene, { camera, sun }, size, clearanceOf = (depth) => [depth * 1e-8, 0]) {
  const groups = groupsOf(trianglesOf(scene));
  const toSun = along([0, 0, 0], unit(sun), -1);
  const count = size[0] * size[1];
  const visibility = new Uint8Array(count).fill(255);
  const scored = new Uint8Array(count);
  const points = [];
  const normals = [];
  const depths = [];
  const look = (i, dx = 0, dy = 0) => {
    const { origin, direction } = rayThrough(camera, size, i % size[0] + dx, Math.floor(i / size[0]) + dy);
    let depth = camera.far, seen;
    for (const triangle of near(groups, origin, direction)) {
      if (!triangle.material?.doubleSided && dot(triangle.normal, direction) > 0) continue;
      const distance = distanceTo(triangle, origin, direction);
      if (distance >= camera.near && distance < depth) [depth, seen] = [distance, triangle];
    }
    return { origin, direction, depth, seen };
  };
  for (let i = 0; i < count; i++) {
    const { origin, direction, depth, seen } = look(i);
    if (!seen) continue;
    const side = -Math.sign(dot(seen.normal, direction));
    const cosine = side * dot(seen.normal, toSun);
    const [lift, sunward] = clearanceOf(depth, cosine);
    points[i] = along(origin, direction, depths[i] = depth);
    normals[i] = along([0, 0, 0], seen.normal, side);
    const start = along(along(points[i], normals[i], lift), toSun, sunward);
    if (seen.material?.unlit) continue;
    scored[i] = seen.receives && cosine >= 0.05;
    const blocks = (other) => other.casts && other !== seen && distanceTo(other, start, toSun) > 0;
    if (cosine <= 0 || seen.receives && near(groups, start, toSun).some(blocks)) visibility[i] = 0;
  }
  /** Whether another triangle shows within `reach` pixels of a pixel's centre, across and down. */
  const isOnEdge = (i, reach) =>
    [-reach, reach].some((dx) => [-reach, reach].some((dy) => look(i, dx, dy).seen !== look(i).seen));
  return { visibility, scored, points, normals, depths, size, isOnEdge };
}

/** Percentages of the truth's scored pixels. `stray` counts wrong ones more than `reach` pixels from any shadow's edge. */
export function judge(visibility, truth, reach = 2) {
  const [width, height] = truth.size;
  const counts = { wrong: 0, stray: 0, shadow: 0, difference: 0 };
  const nearEdge = (i) => {
    const x = i % width;
    const y = Math.floor(i / width);
    for (let v = Math.max(0, y - reach); v <= Math.min(height - 1, y + reach); v++) {
      for (let u = Math.max(0, x - reach); u <= Math.min(width - 1, x + reach); u++) {
        if (truth.visibility[v * width + u] !== truth.visibility[i]) return true;
      }
    }
    return false;
  };
  truth.scored.forEach((scored, i) => {
    if (!scored) return;
    const wrong = (visibility[i] >= 128) !== (truth.visibility[i] >= 128);
    counts.wrong += wrong;
    counts.stray += wrong && !nearEdge(i);
    counts.shadow += truth.visibility[i] === 0;
    counts.difference += Math.abs(visibility[i] - truth.visibility[i]) / 255;
  });
  const total = truth.scored.reduce((sum, scored) => sum + scored, 0);
  return Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, 100 * count / total]));
}
