// What `moved(position, normal)` knows of the map that is being drawn. Both are in world units from the middle of the
// map's front, with z along the light. The normal has any length, and none if the mesh has no normals.
struct CasterLayer {
  // World units for each unit of clip space.
  size: vec3f,
  offset: f32,
}

@group(1) @binding(0) var<uniform> casterLayer: CasterLayer;
