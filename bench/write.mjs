import { comparePairs } from './measure.mjs';

const ORDERS = ['order', 'bulk'];

const PAIRS = [
  ['JSON.stringify(dto)', 'JSON.stringify(data)', ORDERS],
  ['encode', 'fast-json-stringify', ORDERS],
  ['toObject', 'parse', ORDERS],
  ['equals', 'parse', ORDERS],
  ['new', 'parse', ['register']],
  ['with', 'parse', ['register']],
];

export const write = () =>
  comparePairs(
    'Writing and copying',
    'write-worker.mjs',
    PAIRS.flatMap(([ours, theirs, names]) => names.map((workload) => ({ ours, theirs, workload }))),
  );
