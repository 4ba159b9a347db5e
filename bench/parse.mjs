import { figure, inProcess, inRounds, paired, printTable, typical } from './measure.mjs';
import { workloads } from './workloads.mjs';

const PAIRS = {
  structgate: ['structgate', { frozen: true }],
  'Zod, compiled, readonly': ['zod', { frozen: true, compiled: true }],
  'structgate, freeze: false': ['structgate', {}],
  'Zod, compiled': ['zod', { compiled: true }],
};

const OTHERS = {
  Zod: ['zod', {}],
  Valibot: ['valibot', {}],
  Ajv: ['ajv', {}],
  Sury: ['sury', { stopsAtFirst: true }],
  ArkType: ['arktype', {}],
  Joi: ['joi', {}],
  'class-validator': ['class-validator', {}],
  'JSON.parse': [undefined, {}],
};

const NAMES = Object.keys(workloads);

async function compare(contenders) {
  const tasks = NAMES.flatMap((workload) =>
    Object.entries(contenders).map(([name, [module, variant]]) => ({
      name,
      module,
      variant,
      workload,
    })),
  );
  const results = await inRounds(tasks, (task) =>
    inProcess('parse-worker.mjs', task, ['--expose-gc']),
  );
  const of = (name, workload) =>
    results.find((result) => result.name === name && result.workload === workload);
  const [ours, theirs, ourLoose, theirLoose] = Object.keys(PAIRS);
  const ratios = (label, key, a, b) => [
    label,
    ...NAMES.map((workload) => figure(paired(of(a, workload), of(b, workload), key))),
  ];

  printTable(
    'Nanoseconds for one parse (* gives back objects of its input)',
    ['', ...NAMES],
    Object.keys(contenders).map((name) => [
      name,
      ...NAMES.map(
        (workload) =>
          figure(typical(of(name, workload), 'ns')) +
          (of(name, workload).rounds[0].reusesInput ? '*' : ''),
      ),
    ]),
  );
  printTable(
    'Speed over compiled Zod',
    ['', ...NAMES],
    [ratios('frozen', 'ns', theirs, ours), ratios('not frozen', 'ns', theirLoose, ourLoose)],
  );
  printTable(
    "Bytes allocated, over compiled Zod's",
    ['', ...NAMES],
    [ratios('frozen', 'bytes', ours, theirs), ratios('not frozen', 'bytes', ourLoose, theirLoose)],
  );
}

export const parse = () => compare({ ...PAIRS, ...OTHERS });

/** Only structgate and compiled Zod, for tuning. */
export const zod = () => compare(PAIRS);
