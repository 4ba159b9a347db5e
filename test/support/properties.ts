import fc from 'fast-check';

const scale = Number(process.env.PROPERTY_RUNS ?? 1);
const seed = Number(process.env.PROPERTY_SEED ?? 1);

/** Checks a property with a fixed seed. PROPERTY_RUNS multiplies the runs; PROPERTY_SEED picks others. */
export function holds(property: fc.IProperty<unknown[]>, runs = 500) {
  fc.assert(property, { seed, numRuns: runs * scale });
}

export const holdsAsync = (property: fc.IAsyncProperty<unknown[]>, runs = 500) =>
  fc.assert(property, { seed, numRuns: runs * scale });
