// Times one contender on one workload, and prints nanoseconds and bytes for one parse.
import assert from 'node:assert/strict';
import { time } from './timing.mjs';
import { poolOf, workloads } from './workloads.mjs';

const { module, variant, workload: name } = JSON.parse(process.argv[2]);
const workload = workloads[name];
const texts = poolOf(workload);
const inputs = module ? texts.map((text) => JSON.parse(text)) : texts;
const parse = module
  ? (await import(`./contenders/${module}.mjs`)).default(variant)[workload.schema]
  : JSON.parse;
const { ns, results, passes } = time(inputs, parse);

function bytesOfOnePass() {
  gc({ type: 'minor' });
  const before = process.memoryUsage().heapUsed;
  passes(1);
  return process.memoryUsage().heapUsed - before;
}
const bytes = Array.from({ length: 9 }, bytesOfOnePass).sort((a, b) => a - b)[4];

if (module) {
  results.forEach((result, index) => workload.check(result, JSON.parse(texts[index]), variant));
  for (const change of workload.spoilt) {
    assert.ok(
      Array.isArray(parse({ ...inputs[0], ...change })),
      `${module} takes ${JSON.stringify(change)}`,
    );
  }
}

const [[result], [input]] = [results, inputs];
const reusesInput =
  result === input || (input.items !== undefined && result.items[0] === input.items[0]);

console.log(
  JSON.stringify({
    ns,
    bytes: bytes / inputs.length,
    reusesInput,
  }),
);
