import fc from 'fast-check';

const scale = Number(process.env.PROPERTY_RUNS ?? 1);
const seed = Number(process.env.PROPERTY_SEED ?? 1);

/** Checks a property with a fixed seed. PROPERTY_RUNS multiplies the runs; PROPERTY_SEED picks others. */
export function holds(property: fc.IProperty<unknown[]>, runs = 500) {
  fc.assert(property, { seed, numRuns: runs * scale });
}

/** `holds`, or with FUZZ_SECONDS, as many runs as fit in that time, from random seeds. */
export function survivesFuzzing(property: fc.IProperty<unknown[]>, runs = 500) {
  const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
  if (seconds === 0) {
    holds(property, runs);
    return;
  }
  let count = 0;
  for (const end = Date.now() + seconds * 1000; Date.now() < end; count += runs) {
    fc.assert(property, { numRuns: runs });
  }
  process.stderr.write(`${count} definitions\n`);
}

export const holdsAsync = (property: fc.IAsyncProperty<unknown[]>, runs = 500) =>
  fc.assert(property, { seed, numRuns: runs * scale });
