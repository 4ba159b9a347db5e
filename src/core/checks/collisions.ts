import type { RawIssue } from '../issues/issue';

// V8 hashes numbers and bigints with no secret seed, so a client can choose some that all collide.
// A Set or a Map of them takes quadratic time to build. Only the same hash can tell that beforehand.

const MAX_COLLISIONS = 250;
const BUCKETS = 4096;

export const COLLIDING: RawIssue = {
  code: 'too_big',
  variant: 'colliding',
  params: { max: MAX_COLLISIONS },
};

// These are Thomas Wang's hashes for 32 and 64 bits.

function hash32(key: number): number {
  let hash = Math.imul(key, 2 ** 15 - 1) - 1;
  hash = Math.imul(hash ^ (hash >>> 12), 5);
  hash = Math.imul(hash ^ (hash >>> 4), 2057);
  return hash ^ (hash >>> 16);
}

function hash64(key: bigint): number {
  let hash = BigInt.asUintN(64, BigInt.asUintN(64, key) * (2n ** 18n - 1n) - 1n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 31n)) * 21n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 11n)) * 65n);
  return Number(BigInt.asUintN(32, hash ^ (hash >> 22n)));
}

/** Makes a test for each new key of a Set or a Map that may get `size` of them. It fails for one too many. */
export function collisionCheck(size: number): (key: unknown) => boolean {
  if (size <= MAX_COLLISIONS) return () => true;
  const [counts, bits] = [new Uint32Array(BUCKETS), new DataView(new ArrayBuffer(8))];
  // Honest keys spread evenly, and never come near this.
  const limit = MAX_COLLISIONS + (2 * size) / BUCKETS;
  const fits = (hash: number): boolean => ++(counts[hash & (BUCKETS - 1)] as number) <= limit;
  return (key) => {
    if (typeof key === 'bigint') return fits(hash64(key < 0 ? -key : key));
    if (typeof key !== 'number') return true;
    bits.setFloat64(0, key);
    return fits(key === (key | 0) ? hash32(key) : hash64(bits.getBigUint64(0)));
  };
}
