import { comparePairs } from './measure.mjs';
import { bodies } from './workloads.mjs';

const against = (theirs) => () =>
  comparePairs(
    'From bytes to a frozen DTO',
    'decode-worker.mjs',
    Object.keys(bodies).map((workload) => ({ ours: 'decode', theirs, workload })),
  );

export const decode = against('JSON.parse + Zod');

/** What the guard gains over a body parser before it. */
export const parser = against('JSON.parse + parse');
