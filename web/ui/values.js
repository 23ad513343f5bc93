/** Small helpers for plain values. */

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

/**
 * "1 colour", or "2 colours".
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {unknown[]} one
 * @param {unknown[]} other
 */
export function sameItems(one, other) {
  return one.length === other.length && one.every((item, place) => item === other[place]);
}
