/** Packs: many files as one. `smalti/site/packs.py` defines the format. */

/** @typedef {import("../storage/downloads.js").Bytes} Bytes */
/** @typedef {[path: string, bytes: Bytes][]} Files */

const LENGTH_BYTES = 4;

/**
 * The files of a downloaded pack.
 * @param {Bytes} bytes
 */
export async function unpack(bytes) {
  return readPack(await gunzip(bytes));
}

/** @param {Bytes} bytes */
export async function gunzip(bytes) {
  const stream = new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * @param {Bytes} pack without its gzip
 * @returns {Files} views into `pack`
 */
export function readPack(pack) {
  let offset = LENGTH_BYTES + new DataView(pack.buffer, pack.byteOffset).getUint32(0, true);
  /** @type {[string, number][]} */
  const index = JSON.parse(new TextDecoder().decode(pack.subarray(LENGTH_BYTES, offset)));
  return index.map(([path, size]) => {
    offset += size;
    return [path, pack.subarray(offset - size, offset)];
  });
}

/**
 * @param {Files} files
 * @returns {Promise<Bytes>} a pack without gzip
 */
export async function writePack(files) {
  const sizes = files.map(([path, bytes]) => [path, bytes.length]);
  const index = new TextEncoder().encode(JSON.stringify(sizes));
  const length = new DataView(new ArrayBuffer(LENGTH_BYTES));
  length.setUint32(0, index.length, true);
  const blob = new Blob([length, index, ...files.map(([, bytes]) => bytes)]);
  return new Uint8Array(await blob.arrayBuffer());
}
