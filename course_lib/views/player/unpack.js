// The other half of pack.py.

export const ARRAYS = { u1: Uint8Array, u4: Uint32Array, f4: Float32Array, f8: Float64Array };

export function unpack(value) {
  if (Array.isArray(value)) return value.map(unpack);
  if (value === null || typeof value !== "object") return value;
  if (value.dtype) {
    // A copy, since a buffer from the kernel need not start on a multiple of four bytes.
    const { buffer = value.bytes, byteOffset = 0, byteLength } = value.bytes;
    return new ARRAYS[value.dtype](buffer.slice(byteOffset, byteOffset + byteLength));
  }
  const unpacked = { ...value };
  for (const key in value) unpacked[key] = unpack(value[key]);
  return unpacked;
}

// The last frame of `scene` that is not later than `time`.
export function frameAt(scene, time) {
  return Math.max(0, scene.clock.findLastIndex((t) => t <= time));
}
