// How the two-level BVH lies in its table. The first word of the table is the top level's root, and 0 is no node.
//
// top node  2 entries: the box's minima, and the first child or, for a leaf, 1 << 31; the maxima, and the node after its
//           subtree. A leaf is followed by its instance. Links are explicit, so that a change rewrites only a few nodes.
// instance  6 entries: three rows of worldFromObject; what rounding took from its translation, and 0;
//           its mesh's level
// level     2 entries: the grid's origin, the root node; the grid's scale, the end of the nodes | cut-out << 31
// node      1 entry: low | high << 16 on the grid for x, y and z; then the node after its subtree or, for a leaf,
//           its first triangle | count << 28 | 1 << 31. A node's first child is the next entry.
// triangle  3 entries of a position, and 1 if the triangle is part of a solid; in a cut-out mesh, 3 more for `isPresent`

const TOP_BIT = 0x80000000u;
const LEAF_COUNT_SHIFT = 28u;
const ITEM_BITS = (1u << LEAF_COUNT_SHIFT) - 1u;

const TRIANGLE_ENTRIES = 3u;
const CUT_OUT_ENTRIES = 6u;
const TOP_NODE_ENTRIES = 2u;
const INSTANCE_ENTRIES = 6u;
const GRID_STEPS = 65535.0;

// The entry of the triangle that comes `count` after `first`, which has `TOP_BIT` if the mesh is a cut-out.
fn triangleAfter(first: u32, count: u32) -> u32 {
  return first + count * select(TRIANGLE_ENTRIES, CUT_OUT_ENTRIES, first >= TOP_BIT);
}
