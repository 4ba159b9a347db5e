import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, scratchFolder, typeErrors, writeFiles } from '../support/scratch';

const scratch = scratchFolder();
const pages = ['.', 'docs'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

// The `ts` samples of a page are one module, so a later one may use an earlier one.
// Pages are compiled apart, since one may augment Context.
const samplesOf = (page) =>
  Array.from(textOf(page).matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code).join('\n');

test.each(pages.filter(samplesOf))('the samples of %s compile', (page) => {
  expect(typeErrors(writeFiles(scratch, { [`${page}.ts`]: samplesOf(page) }))).toEqual([]);
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const links = Array.from(textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, link]) => link);
  expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
});
