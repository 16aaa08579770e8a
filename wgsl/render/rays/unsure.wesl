// The list of pixels that the maps cannot decide.

struct Unsure {
  count: u32,
  pixels: array<u32>,
}

// The same, while it is filled.
struct OpenUnsure {
  count: atomic<u32>,
  pixels: array<u32>,
}

@group(0) @binding(4) var<storage, read_write> unsure: Unsure;

fn pixelOf(listed: u32) -> vec2u {
  return vec2u(listed & 0xffffu, listed >> 16u);
}
