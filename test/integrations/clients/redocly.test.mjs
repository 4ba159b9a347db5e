import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { openapi } from 'structgate/express';
import request from 'supertest';
import { app, db, shop } from './generated/shop.js';

after(() => db.$client.close());

const CLI = join(import.meta.dirname, '../node_modules/@redocly/cli/bin/cli.js');

/** What Redocly's recommended rules find, each as `'error no-empty-servers'`. */
function lint(document) {
  const file = join(import.meta.dirname, 'generated/linted.json');
  writeFileSync(file, JSON.stringify(document));
  const { stdout } = spawnSync(process.execPath, [CLI, 'lint', '--format=json', file], {
    encoding: 'utf8',
    env: { ...process.env, REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' },
  });
  const found = JSON.parse(stdout).problems.map(({ severity, ruleId }) => `${severity} ${ruleId}`);
  return [...new Set(found)].sort();
}

test("the shop's document has no error and no warning", async () => {
  const { body } = await request(shop).get('/docs/openapi.json').expect(200);
  assert.deepEqual(lint(body), []);
});

test('in an app that describes nothing, the errors are those that only its author can fix', () => {
  const document = openapi(app, { info: { title: 'Shop', version: '1' } });
  assert.deepEqual(
    lint(document).filter((finding) => finding.startsWith('error')),
    ['error operation-summary', 'error security-defined'],
  );
});
