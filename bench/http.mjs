import { cpuTimes } from './load.mjs';
import { figure, paired, printTable, typical } from './measure.mjs';

/** Each route beside the first of its framework, or of all where it has none or `hasOneBase`. */
async function compare(title, script, variants, names, ratio, hasOneBase = false) {
  const routes = Object.entries(variants).flatMap(([framework, guards]) =>
    guards.map((guard) => ({ framework, guard })),
  );
  const columns = [];
  for (const workload of names) {
    const results = await cpuTimes(script, routes, workload);
    const baseOf = ({ framework }) =>
      hasOneBase || variants[framework].length === 1
        ? results[0]
        : results.find((each) => each.framework === framework);
    columns.push(
      results.map(
        (result) =>
          `${figure(typical(result, 'us'))} (${ratio(result, baseOf(result)).toFixed(2)})`,
      ),
    );
  }
  printTable(
    title,
    ['framework', 'route', ...names],
    routes.map(({ framework, guard }, row) => [
      framework,
      guard,
      ...columns.map((cells) => cells[row]),
    ]),
  );
}

const GUARDS = ['parser', 'structgate', 'parser + structgate'];

export const http = () =>
  compare(
    "A guard alone: the server's microseconds of CPU for one request (and over the parser alone)",
    'http-server.mjs',
    {
      express: [
        ...GUARDS,
        'parser + express-zod-safe',
        'parser + celebrate',
        'parser + express-validator',
      ],
      koa: GUARDS,
    },
    ['register', 'order'],
    (own, base) => paired(own, base, 'us'),
  );

const ROUTES = ['parser + Zod', 'guard + JSON.stringify', 'handle'];

export const routes = () =>
  compare(
    "A whole route: the server's microseconds of CPU for one request (and its speed over Zod's)",
    'route-server.mjs',
    { express: ROUTES, koa: ROUTES, fastify: ['its own schemas'] },
    ['order', 'bulk'],
    (own, base) => paired(base, own, 'us'),
  );

export const small = () =>
  compare(
    "A small route: the server's microseconds of CPU for one request (and its speed over Fastify's)",
    'small-server.mjs',
    {
      fastify: ['its own schemas'],
      koa: ['empty', 'by hand', 'handle'],
      express: ['empty', 'handle'],
    },
    ['register', 'list', 'order'],
    (own, base) => paired(base, own, 'us'),
    true,
  );

const STEPS = [
  'plain',
  'guard',
  'dryRun of the guard',
  'guard + filterResponses',
  'dryRun of both',
];

export const live = () =>
  compare(
    "A live app: the server's microseconds of CPU for one request (and over the plain route)",
    'live-server.mjs',
    { express: STEPS, koa: STEPS },
    ['order', 'bulk'],
    (own, base) => paired(own, base, 'us'),
  );
