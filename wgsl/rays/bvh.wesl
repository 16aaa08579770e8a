// How the two-level BVH lies in its table.
//
// level     2 entries: the grid's origin, the root node; the grid's scale, the end of the nodes | cut-out << 31
// node      1 entry: low | high << 16 on the grid for x, y and z; then the node after its subtree or, for a leaf,
//           its first item | count << 28 | 1 << 31
// instance  6 entries: three rows of worldFromObject; what rounding took from its translation, and 0;
//           its mesh's level
// triangle  3 entries of a position, and 1 if the triangle is part of a solid; in a cut-out mesh, 3 more for `isPresent`
// The table starts with the top level.

const TOP_BIT = 0x80000000u;
const LEAF_COUNT_SHIFT = 28u;
const ITEM_BITS = (1u << LEAF_COUNT_SHIFT) - 1u;
const TRIANGLE_ENTRIES = 3u;
const CUT_OUT_ENTRIES = 6u;
const LEVEL_ENTRIES = 2u;
const INSTANCE_ENTRIES = 6u;
