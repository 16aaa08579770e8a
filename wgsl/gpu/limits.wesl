// What rasterisers and single precision allow.

// Rasterising snaps vertices to 1/256 of a pixel or texel, so a surface lies within twice that of where it is drawn.
const SNAP_CLEARANCE = 0.0078125;
// Stands in for zero in a divisor. Its reciprocal, times any coordinate, still fits a float.
const TINY = 1e-20;
// Just under the largest float: what a search for a minimum starts from.
const HUGE = 3e38;
