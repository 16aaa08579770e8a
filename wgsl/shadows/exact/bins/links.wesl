// Reading the table of links that `bins.wesl` describes.
import chosen::table::{floatsOf, Table};
import package::shadows::exact::bins::bins::{Point, rowsEntry};

@group(2) @binding(5) var links: Table;

// The clipFromObject of a link's triangle.
fn rowsOf(link: vec4u) -> mat3x4f {
  let entry = rowsEntry(link.y & 0xffffu);
  return mat3x4f(floatsOf(links, entry), floatsOf(links, entry + 1u), floatsOf(links, entry + 2u));
}

// On each axis of the map, the size of the numbers that a point and a triangle's corners came from. `distance` is the
// point's greatest coordinate from the eye.
fn magnitudesOf(point: Point, rows: mat3x4f, distance: f32) -> vec3f {
  return max(vec3f(distance), max(abs(vec3f(rows[0].w, rows[1].w, rows[2].w)), vec3f(1.0)) * point.scale);
}
