import { figure, inProcess, inRounds, paired, printTable, ROUNDS, typical } from './measure.mjs';

const CORE = '../dist/core/index.js';

const TASKS = [
  { name: 'import structgate', library: CORE, step: 'import' },
  {
    name: 'import structgate and structgate/express',
    library: [CORE, '../dist/adapters/express/index.js'],
    step: 'import',
  },
  { name: 'import zod', library: 'zod', step: 'import' },
  { name: 'define and use 500 structs', library: CORE, step: 'define' },
  { name: 'the same through decode', library: CORE, step: 'decode' },
  { name: 'the same in Zod', library: 'zod', step: 'define' },
  { name: 'the same in compiled Zod', library: 'zod', step: 'compile' },
];

export async function startup() {
  // Each is short, and so is easily disturbed.
  const results = await inRounds(
    TASKS,
    (task) => inProcess('startup-worker.mjs', task),
    ROUNDS * 4,
  );
  const zodFor = ({ step }) =>
    results.find(
      (each) => each.library === 'zod' && (each.step === 'import') === (step === 'import'),
    );
  printTable(
    'Starting up',
    ['', 'ms', "speed over Zod's"],
    results.map((result) => [
      result.name,
      ...[typical(result, 'ms'), paired(zodFor(result), result, 'ms')].map(figure),
    ]),
  );
}
