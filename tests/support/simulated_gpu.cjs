// A desktop GPU in simulated time, for a Deno that is told to load it. Pictures still come from the real adapter, but
// timed frames never reach it: they take the planted costs below. Like a real one, this GPU lowers its clock when it is
// idle, overlaps its passes, counts ticks that are not nanoseconds, and shares its time with other programs.

/** In milliseconds, at the full clock. */
const PASS_MS = { geometry: 0.03, lighting: 0.02, calibration: 0.02 };
const TEXEL_MS = 1.95 / (4 * 256 ** 2);
const LAYER_MS = 0.004;
/** The CPU's time to encode a frame or the fixed workload, to submit a command buffer, and to hear of the GPU's end. */
const ENCODE_MS = { frame: 3, calibration: 0.3 };
const SUBMIT_MS = 0.1;
const WAKE_MS = 0.05;
const SLEEP_MS = 11;
const TICK_MS = 41.67e-6;
/** The clock goes from its lowest share to the full one, or back, in this long. */
const RAMP_MS = 10;
const LOWEST_CLOCK = 0.35;

/** What each kind of adapter writes in place of a pass's true timestamps. */
const STAMPS = {
  good: (begin, end) => [begin, end],
  zero: () => [0, 0],
  zeroStart: (_, end) => [0, end],
  zeroStartInMaps: (begin, end, label) => [label.startsWith("map") ? 0 : begin, end],
  backward: (begin, end, label) => label === "lighting" ? [end, begin] : [begin, end],
  stale: (begin, end, label) => label === "geometry" ? [5, end] : [begin, end],
};

/** The planted time of a frame that has `cascades` maps of `size`. */
exports.plantedMs = (cascades, size) => PASS_MS.geometry + PASS_MS.lighting + cascades * size ** 2 * TEXEL_MS;

function wrap(prototype, name, wrapper) {
  const real = prototype[name];
  prototype[name] = function (...args) {
    return wrapper(() => real.apply(this, args), this, ...args);
  };
}

/**
 * An encoder that only lists its passes. Those that change the BVH also go to a `real` one, since later pictures are
 * traced through it.
 */
function listingEncoder(real, widths, mapCost, onFinish) {
  const passes = [];
  let kept;
  const begin = ({ label, timestampWrites, depthStencilAttachment }) => {
    const maps = label.startsWith("map") ? mapCost * TEXEL_MS * widths.get(depthStencilAttachment.view) ** 2 : 0;
    const counted = label === "geometry" && passes.some((pass) => pass.label === label);
    const pass = { label, timestampWrites, ms: counted ? 0 : PASS_MS[label] ?? maps };
    passes.push(pass);
    if (label === "scatter") return (kept ??= real()).beginComputePass({ label });
    const draw = (_, layers) => label === "ballast" && (pass.ms = layers * LAYER_MS);
    return new Proxy({}, { get: (_, name) => name === "draw" ? draw : () => {} });
  };
  const finish = () => (onFinish(), { passes, kept: kept?.finish() });
  return { beginRenderPass: begin, beginComputePass: begin, clearBuffer() {}, finish };
}

/**
 * `timestamps` is "absent" or one of `STAMPS`. Unless it `blocks`, a wait ends only when the runtime next looks.
 * `mapCost` scales the maps' time, and `speed` the whole machine's.
 */
exports.simulate = ({ timestamps = "good", blocks = true, mapCost = 1, speed = 1 } = {}) => {
  let now = 1000, idleAt = now, warmth = 0, seed = 1;
  const widths = new WeakMap();
  const stamps = new BigUint64Array(4096);
  performance.now = () => now;

  function run({ label, ms, timestampWrites }) {
    warmth = Math.max(warmth - Math.max(now - idleAt, 0) / RAMP_MS, 0);
    const begin = idleAt = Math.max(idleAt, now);
    // Another program takes a quarter of the GPU for a while.
    const share = speed * (now > 6000 && now < 9000 ? 0.75 : 1);
    seed = seed * 16807 % 2147483647;
    for (let left = ms * (0.99 + 0.02 * seed / 2147483647); left > 0; left -= 0.1) {
      const took = Math.min(left, 0.1) / share / (LOWEST_CLOCK + (1 - LOWEST_CLOCK) * warmth);
      idleAt += took;
      warmth = Math.min(warmth + took / RAMP_MS, 1);
    }
    if (!timestampWrites) return;
    // The vertices of a map's pass start while the pass before it is still running.
    const early = label.startsWith("map") ? Math.min(idleAt - begin, 0.03) : 0;
    const ticks = STAMPS[timestamps](Math.round((begin - early) / TICK_MS), Math.round(idleAt / TICK_MS), label);
    stamps.set(ticks.map(BigInt), timestampWrites.beginningOfPassWriteIndex);
  }

  const { get: features } = Object.getOwnPropertyDescriptor(GPUAdapter.prototype, "features");
  Object.defineProperties(GPUAdapter.prototype, {
    info: { get: () => ({ description: "Simulated GPU", isFallbackAdapter: false }) },
    features: {
      get() {
        return new Set(
          [...features.call(this)].filter((name) => timestamps !== "absent" || name !== "timestamp-query"),
        );
      },
    },
  });
  wrap(GPUTexture.prototype, "createView", (real, texture) => {
    const view = real();
    widths.set(view, texture.width);
    return view;
  });
  wrap(GPUDevice.prototype, "createBuffer", (real, _, descriptor) => {
    if (descriptor.usage & GPUBufferUsage.QUERY_RESOLVE) descriptor.usage |= GPUBufferUsage.COPY_DST;
    return real();
  });
  wrap(GPUDevice.prototype, "createCommandEncoder", (real, device, { label }) => {
    const isTimed = label === "frame"
      ? /timing.frames\./.test(new Error().stack)
      : /^(ballast|calibration)$/.test(label);
    if (isTimed) return listingEncoder(real, widths, mapCost, () => now += (ENCODE_MS[label] ?? 0) / speed);
    const resolveQuerySet = (_set, _first, count, buffer) =>
      device.queue.writeBuffer(buffer, 0, stamps.slice(0, count));
    return Object.assign(real(), { resolveQuerySet });
  });
  const { submit } = GPUQueue.prototype;
  GPUQueue.prototype.submit = function (buffers) {
    now += SUBMIT_MS * buffers.length;
    buffers.forEach(({ passes = [] }) => passes.forEach(run));
    submit.call(this, buffers.flatMap((buffer) => buffer.passes ? buffer.kept ?? [] : buffer));
  };
  GPUQueue.prototype.onSubmittedWorkDone = async () => {
    if (blocks) now = Math.max(now, idleAt) + WAKE_MS;
    const wakes = now + SLEEP_MS * Math.max(Math.ceil((idleAt - now) / SLEEP_MS), 1);
    await null;
    now = Math.max(now, wakes);
  };
  wrap(GPUBuffer.prototype, "mapAsync", (real) => real().then(() => now = Math.max(now, idleAt) + SLEEP_MS));
};
