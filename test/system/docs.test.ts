import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { samplesOf, textOf } from '../support/samples';
import { packageTypeErrors, ROOT, scratchFolder, typeErrors, writeFiles } from '../support/scratch';

const scratch = scratchFolder();
const pages = ['.', 'docs'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);

// Pages are compiled apart, since one may augment Context.
test.each(pages.filter(samplesOf))('the samples of %s compile', (page) => {
  expect(typeErrors(writeFiles(scratch, { [`${page}.ts`]: samplesOf(page) }))).toEqual([]);
});

// In a process of its own, since the database loads WebAssembly in a way that Jest does not allow.
function outputOf(page, more) {
  const [file] = writeFiles(scratch, {
    [`${page}.mjs`]: transformSync(`${samplesOf(page)}\n${more}`, { loader: 'ts' }).code,
  });
  return execFileSync(process.execPath, [file], { encoding: 'utf8' });
}

test('the recipes run', () => {
  expect(outputOf('docs/recipes.md', "console.log('ran');")).toBe('ran\n');
});

test('the database guide stores an order and sends it back', () => {
  const output = outputOf(
    'docs/databases.md',
    `import request from 'supertest';
    await db.execute(\`create table orders (id serial, total numeric(10, 2), due_on date, pin text,
      created_at timestamptz default now())\`);
    const sent = await request(app).post('/orders').send({ total: 19.9, dueOn: '2024-01-15', pin: '1' });
    console.log(\`[\${sent.text}, \${encode(Invoice, row)}]\`);
    await db.$client.close();`,
  );
  expect(JSON.parse(output)).toEqual([
    { id: 1, total: '19.90', dueOn: '2024-01-15', createdAt: expect.any(String) },
    {},
  ]);
}, 120_000);

describe('with the lowest TypeScript that the README names', () => {
  const [, version] = /TypeScript (\d\.\d) or later/.exec(textOf('README.md'));
  let lowest;
  beforeAll(() => {
    const prefix = join(scratch, 'lowest');
    execFileSync('npm', [
      'install',
      '--prefer-offline',
      '--prefix',
      prefix,
      `typescript@${version}`,
    ]);
    lowest = jest.requireActual(join(prefix, 'node_modules/typescript'));
  }, 120_000);

  test.each(pages.filter(samplesOf))('the samples of %s compile against the package', (page) => {
    const files = writeFiles(scratch, { [`${page}.lowest.ts`]: samplesOf(page) });
    expect(packageTypeErrors(lowest, files)).toEqual([]);
  });

  test('so do the declarations of the package', () => {
    const files = readdirSync(join(ROOT, 'dist'), { recursive: true })
      .filter((name) => name.endsWith('.d.ts') && !/^cli.generate.(?!index|report)/.test(name))
      .map((name) => join(ROOT, 'dist', name));
    expect(packageTypeErrors(lowest, files, { skipLibCheck: false })).toEqual([]);
  });
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const links = Array.from(textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, link]) => link);
  expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
});
