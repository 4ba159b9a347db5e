import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pack } from '../support/pack';
import { PAGES, textOf } from '../support/samples';
import { ROOT, scratchFolder } from '../support/scratch';

const scratch = scratchFolder();

const proseOf = (file) => readFileSync(file, 'utf8').replace(/^ *```.*?^ *```/gms, '');

const linksOf = (file) =>
  Array.from(proseOf(file).matchAll(/\]\((?!https?:)([^)]+)\)/g), ([, link]) => link);

/** As GitHub and npm make them from headings. */
const anchorsOf = (file) =>
  Array.from(proseOf(file).matchAll(/^#+ (.*)/gm), ([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const brokenLinks = (root, pages) =>
  pages.flatMap((page) => {
    const file = join(root, page);
    const isBroken = (link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(file), path) : file;
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    };
    return linksOf(file)
      .filter(isBroken)
      .map((link) => `${page}: ${link}`);
  });

test('every link and anchor works in the repository', () => {
  expect(brokenLinks(ROOT, PAGES)).toEqual([]);
});

test('the tarball has the whole manual, and every link and anchor works there', () => {
  execFileSync('tar', ['-xzf', pack(scratch)], { cwd: scratch });
  const root = join(scratch, 'package');
  const packed = readdirSync(root, { recursive: true }).filter((name) =>
    /\.md$/.test(String(name)),
  );
  expect(packed).toEqual(expect.arrayContaining(PAGES.filter((page) => page.startsWith('docs'))));
  expect(brokenLinks(root, packed)).toEqual([]);
});

test('the index lists every page of the manual', () => {
  const listed = linksOf(join(ROOT, 'docs/README.md')).map((link) => `docs/${link}`);
  const pages = PAGES.filter((page) => /^docs\/.*\//.test(page));
  expect(pages.filter((page) => !listed.includes(page))).toEqual([]);
});

test('no page of the manual needs more than five minutes, at 200 words a minute', () => {
  const wordsIn = (page) => textOf(page).match(/\S*[a-z]\S*/gi)?.length ?? 0;
  const pages = PAGES.filter((page) => /^(docs|README)/.test(page));
  expect(pages.filter((page) => wordsIn(page) > 1000)).toEqual([]);
});
