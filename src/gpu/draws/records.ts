/** Of a record: the three rows of an instance's matrix. */
export const RECORD_BYTES = 48;

/** Shader locations 1 to 3 receive a record. */
export const RECORD_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: RECORD_BYTES,
  stepMode: "instance",
  attributes: [0, 1, 2].map((row) => ({ shaderLocation: 1 + row, offset: 16 * row, format: "float32x4" })),
};
