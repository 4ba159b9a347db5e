import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';

const seenWith = (setup) =>
  JSON.parse(
    execFileSync(process.execPath, [
      join(import.meta.dirname, 'under-sentry.cjs'),
      JSON.stringify(setup),
    ]),
  );

const plain = seenWith({});

test('without Sentry, each guard is seen', () => {
  for (const { paths, findings } of Object.values(plain)) {
    assert.deepEqual([Object.values(paths)[0].get.security, findings], [[{ bearerAuth: [] }], []]);
  }
});

for (const [sentry, tracing] of [
  ['sentry10', true],
  ['sentry11', true],
  ['sentry11', false],
]) {
  test(`${sentry}, tracing ${tracing}: all is seen but a Koa app, which names the cause`, () => {
    const { koaApp, ...others } = seenWith({ sentry, tracing });
    assert.deepEqual(others, { express: plain.express, koaRouter: plain.koaRouter });
    assert.match(koaApp, /Sentry.*before app\.use.*koaIntegration\(\) ignoreLayersType/);
  });
}

for (const sentry of ['sentry10', 'sentry11']) {
  test(`${sentry} with ignoreLayersType: all is seen`, () => {
    assert.deepEqual(
      seenWith({ sentry, tracing: true, ignoreLayersType: ['router', 'middleware'] }),
      plain,
    );
  });
}
