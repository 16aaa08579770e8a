// One dimension of a dispatch holds only 65,535 workgroups, so more are laid out in rows of this many.
const DISPATCH_ROW = 32768u;
// The side of a workgroup's block of pixels, in a pass over an image.
const BLOCK = 16u;
