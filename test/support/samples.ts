import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, writeFiles } from './scratch';

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The `ts` samples of a page are one module, so a later one may use an earlier one. */
export const samplesOf = (page) =>
  Array.from(textOf(page).matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code).join('\n');

let count = 0;

/** Runs the samples of a page, perhaps edited, and gives the constants that `names` lists. */
export function runSamples(folder, page, names, edit = (code) => code) {
  const code = `${edit(samplesOf(page))}\nexport const found = { ${names.join()} };`;
  return jest.requireActual(writeFiles(folder, { [`sample${count++}.ts`]: code })[0]).found;
}
