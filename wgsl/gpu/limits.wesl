// What rasterisers and single precision allow.

// A point that is worked out from a pixel lies within this many pixels of its triangle's plane. Single precision leaves
// it a few times 2⁻²³ of its distance away, which is less even in an image 16,384 pixels high.
const SURFACE_CLEARANCE = 0.0078125;
// In texels. Snapping moves an edge in the map by up to half of this, on the adapter with the coarsest step.
const SNAP_MARGIN = 0.0625;
// Surfaces closer than this to edge-on to the sun are treated as this steep.
const GRAZING = 0.02;
// Stands in for zero in a divisor. Its reciprocal, times any coordinate, still fits a float.
const TINY = 1e-20;
// Just under the largest float: what a search for a minimum starts from.
const HUGE = 3e38;
