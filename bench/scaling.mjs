import { figure, inProcess, inRounds, paired, printTable, typical } from './measure.mjs';

const SIZES = [1000, 10_000];

// With a young generation this large, nothing is collected while one input is read.
const FLAGS = ['--expose-gc', '--min-semi-space-size=256', '--max-semi-space-size=256'];

export async function scaling() {
  const measure = (task) => inProcess('scaling-worker.mjs', task, FLAGS);
  const names = measure({});
  const results = await inRounds(
    names.flatMap((name) => SIZES.map((size) => ({ name, size }))),
    measure,
    3,
  );
  const rows = names.map((name) => {
    const [small, large] = results.filter((result) => result.name === name);
    return [
      name,
      figure(typical(small, 'ms')),
      figure(typical(large, 'ms')),
      figure(paired(large, small, 'ms')),
      figure(paired(large, small, 'bytes')),
    ];
  });
  printTable(
    'At ten times the size',
    ['input', 'ms for 1,000', 'ms for 10,000', 'time grows', 'memory grows'],
    rows,
  );
}
