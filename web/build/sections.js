// @ts-check
// The two things that the split needs of a WebAssembly file and that Binaryen's API does not give.

const HEADER = 8;
const CODE = 10;
const DATA = [11, 12];

/** @type {(bytes: Uint8Array, at: number) => { value: number, end: number }} */
function leb128(bytes, at) {
  let value = 0;
  for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) value += ((byte = bytes[at++] ?? 0) & 0x7f) * 2 ** shift;
  return { value, end: at };
}

/** @param {Uint8Array} bytes */
function* sections(bytes) {
  for (let start = HEADER; start < bytes.length; ) {
    const { value: size, end: body } = leb128(bytes, start + 1);
    yield { id: bytes[start] ?? 0, body, whole: bytes.subarray(start, body + size) };
    start = body + size;
  }
}

/** The size of each function that the module defines, in order. */
export function functionSizes(/** @type {Uint8Array} */ bytes) {
  const count = leb128(bytes, [...sections(bytes)].find(({ id }) => id === CODE)?.body ?? 0);
  let at = count.end;
  return Array.from({ length: count.value }, () => {
    const { value, end } = leb128(bytes, at);
    at = end + value;
    return value;
  });
}

/** A module that shares another's memory must not reset it. */
export function withoutData(/** @type {Uint8Array} */ bytes) {
  const kept = [...sections(bytes)].filter(({ id }) => !DATA.includes(id));
  return Buffer.concat([bytes.subarray(0, HEADER), ...kept.map(({ whole }) => whole)]);
}
