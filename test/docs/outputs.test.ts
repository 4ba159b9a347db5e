import { runSamples } from '../support/samples';
import { scratchFolder } from '../support/scratch';

const scratch = scratchFolder();

/** An expression on one line, with its value as a comment. */
const SHOWN = /^([A-Za-z][\w.]*[.(].*|result\.ok .*); \/\/ ('.*'|\{.*\}|true|false)$/gm;

test.each([
  'start/concepts',
  'guides/forms',
  'guides/patch',
  ...[
    'bodies',
    'collections',
    'messages',
    'requests',
    'responses',
    'rules',
    'secrets',
    'structs',
    'types',
  ].map((name) => `reference/${name}`),
])('the samples of %s give what their comments say', (page) => {
  const { shown } = runSamples(
    scratch,
    `docs/${page}.md`,
    ['shown'],
    (code) =>
      `const shown = [];\n${code.replace('pino()', 'pino({ enabled: false })').replace(SHOWN, 'shown.push([$1, $2]);')}`,
  );
  expect(shown.length).toBeGreaterThan(0);
  expect(shown.map(([value]) => value)).toEqual(shown.map(([, said]) => said));
});
