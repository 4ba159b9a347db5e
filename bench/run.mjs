// npm run bench [-- section ...]. BENCH_ROUNDS sets the number of rounds, and BENCH_ONLY picks rows.
import { cpus } from 'node:os';
import { compiler } from './compiler.mjs';
import { decode, parser } from './decode.mjs';
import { http, live, routes, small } from './http.mjs';
import { ROUNDS } from './measure.mjs';
import { parse, zod } from './parse.mjs';
import { scaling } from './scaling.mjs';
import { shortcuts } from './shortcuts.mjs';
import { startup } from './startup.mjs';
import { uploads } from './uploads.mjs';
import { write } from './write.mjs';

const sections = {
  decode,
  parser,
  write,
  parse,
  http,
  routes,
  small,
  live,
  uploads,
  startup,
  compiler,
  scaling,
  shortcuts,
  zod,
};
const chosen =
  process.argv.length > 2
    ? process.argv.slice(2)
    : [
        'decode',
        'write',
        'parse',
        'routes',
        'small',
        'live',
        'http',
        'uploads',
        'startup',
        'compiler',
        'scaling',
      ];
if (!chosen.every((name) => Object.hasOwn(sections, name))) {
  throw new Error(`The sections are ${Object.keys(sections).join(', ')}`);
}

console.log(
  `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}, medians of ${ROUNDS} rounds`,
);
for (const name of chosen) await sections[name]();
