import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { figure, inProcess, inRounds, pathOf, printTable, typical } from './measure.mjs';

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

const use = (n) =>
  `export const use${n} = (input: unknown): string => S${n}.parse(input).field${n} + String(S${n}.parse(input).home.city);`;

const struct = (n) =>
  `export class S${n} extends Struct({ field${n}: t.string().min(1), email: t.string().email(), age: t.int().min(0).optional(), role: t.enum(['a', 'b${n}']).default('a'), tags: t.array(t.string()), home: t.object({ city: t.string().nullable(), zip${n}: t.int() }) }) {}`;

const endpoint = (n) =>
  `app.put('/${n}/:id', validate({ params: { id: t.int() }, body: S${n} }, { responses: { 200: S${n}, 404: null } }).handle(async ({ params, body }) => (params.id > 0 ? { ...body.toObject(), email: '' } : reply(404))));`;

const PROGRAMS = {
  'tsc on 200 structs': ["import { Struct, t } from '../../dist/core/index.js';", struct],
  'the same with 200 endpoints': [
    "import express from 'express'; import { reply, Struct, t } from '../../dist/core/index.js'; import { validate } from '../../dist/adapters/express/index.js'; const app = express();",
    (n) => `${struct(n)}\n${endpoint(n)}`,
  ],
  'tsc on the same Zod schemas': [
    "import * as z from 'zod';",
    (n) =>
      `export const S${n} = z.object({ field${n}: z.string().min(1), email: z.email(), age: z.int().min(0).optional(), role: z.enum(['a', 'b${n}']).default('a'), tags: z.array(z.string()), home: z.object({ city: z.string().nullable(), zip${n}: z.int() }) });`,
  ],
};

function timeCompiler({ name }) {
  const [header, declare] = PROGRAMS[name];
  const [folder, file] = [pathOf('.scratch'), pathOf('.scratch/program.ts')];
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    file,
    [header, ...Array.from({ length: 200 }, (_, n) => `${declare(n)}\n${use(n)}`)].join('\n'),
  );
  const flags = [
    '--ignoreConfig',
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'node16',
    '--lib',
    'es2022',
  ];
  const start = performance.now();
  execFileSync(process.execPath, [pathOf('../node_modules/typescript/bin/tsc'), ...flags, file], {
    stdio: 'inherit',
  });
  const ms = performance.now() - start;
  rmSync(folder, { recursive: true });
  return { ms };
}

export async function startup() {
  const results = [
    ...(await inRounds(TASKS, (task) => inProcess('startup-worker.mjs', task))),
    ...(await inRounds(
      Object.keys(PROGRAMS).map((name) => ({ name })),
      timeCompiler,
    )),
  ];
  printTable(
    'Starting up',
    ['', 'ms'],
    results.map((result) => [result.name, figure(typical(result, 'ms'))]),
  );
}
