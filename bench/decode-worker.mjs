// Times one way from bytes to a frozen DTO, and prints the nanoseconds for it.
import assert from 'node:assert/strict';
import * as structgate from '../dist/core/index.js';
import { structs } from './contenders/structgate.mjs';
import { time } from './timing.mjs';
import { bodies } from './workloads.mjs';

const { operation, workload } = JSON.parse(process.argv[2]);
const { schema, pool } = bodies[workload];
const Type = structs(true)[schema[0].toUpperCase() + schema.slice(1)];
const outcome = (result) =>
  result.ok ? result.value : result.issues.map(({ message }) => message);
const parse = (bytes) => outcome(Type.safeParse(JSON.parse(bytes.toString())));

const OPERATIONS = {
  decode: () => (bytes) => outcome(structgate.safeDecode(Type, bytes)),
  'JSON.parse + parse': () => parse,
  async 'JSON.parse + Zod'() {
    const zod = (await import('./contenders/zod.mjs')).schemas({ frozen: true, compiled: true })[
      schema
    ];
    return (bytes) => {
      const result = zod.safeParse(JSON.parse(bytes.toString()));
      return result.success ? result.data : result.error.issues.map(({ message }) => message);
    };
  },
};

const inputs = pool();
const { ns, results } = time(inputs, await OPERATIONS[operation]());

const dataOf = (result) => (Array.isArray(result) ? result.length : structgate.toObject(result));
results.forEach((result, index) => assert.deepEqual(dataOf(result), dataOf(parse(inputs[index]))));
console.log(JSON.stringify({ ns }));
