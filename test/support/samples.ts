import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, writeFiles } from './scratch';

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

const pagesIn = (folder, recursive) =>
  readdirSync(join(ROOT, folder), { recursive, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));

/** Every Markdown file of the project. */
export const PAGES = [
  ...pagesIn('.', false),
  ...['docs', 'examples', 'test/released'].flatMap((folder) => pagesIn(folder, true)),
];

/** The `ts` samples of a page are one module, so a later one may use an earlier one. */
export const samplesOf = (page) =>
  Array.from(textOf(page).matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code).join('\n');

let count = 0;

/** Runs the samples of a page, perhaps edited, and gives the constants that `names` lists. */
export function runSamples(folder, page, names, edit = (code) => code) {
  const code = `${edit(samplesOf(page))}\nexport const found = { ${names.join()} };`;
  return jest.requireActual(writeFiles(folder, { [`sample${count++}.ts`]: code })[0]).found;
}
