import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toObject } from 'structgate';
import { openapi } from 'structgate/express';
import { generate } from 'structgate/generate';
import ts from 'typescript';
import { expressShop } from '../released/first-shop/shop/express-app';
import { json, object, openApi, ref } from '../support/documents';
import { issuesOf } from '../support/issues';
import {
  installTypeScript,
  LOWEST_TYPESCRIPT,
  packageTypeErrors,
  ROOT,
  scratchFolder,
  writeFiles,
} from '../support/scratch';

const scratch = scratchFolder();
const installed = (path) => join(ROOT, 'node_modules', path);

/** Generates from an input, and tests what must hold for any. */
function generating(name, inputOf) {
  const result = { report: undefined, structs: undefined };
  beforeAll(() => {
    result.report = generate(inputOf(), { out: join(scratch, name) });
    result.structs = Object.assign(
      {},
      ...result.report.files.map(({ path }) => jest.requireActual(path)),
    );
  }, 120_000);

  test('nothing is left out, and all compiles under strict', () => {
    expect(result.report.errors).toEqual([]);
    expect(
      packageTypeErrors(
        ts,
        result.report.files.map(({ path }) => path),
      ),
    ).toEqual([]);
  }, 120_000);

  test('a line is long only where one word is', () => {
    const lines = result.report.files.flatMap(({ text }) => text.split('\n'));
    expect(lines.filter((line) => line.length > 100 && !/\S{50}/.test(line))).toEqual([]);
  });
  return result;
}

/** Every key of a value, by its path. */
const keysOf = (value, path = '') =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, inner]) => [
        `${path}/${key}`,
        ...keysOf(inner, `${path}/${key}`),
      ])
    : [];

describe('@octokit/webhooks-types', () => {
  const github = generating('github', () => installed('@octokit/webhooks-types/schema.d.ts'));
  const events = JSON.parse(
    readFileSync(installed('@octokit/webhooks-examples/api.github.com/index.json'), 'utf8'),
  );
  const payloads = events.flatMap(({ name, examples }) =>
    examples.map((payload) => ({ name, payload })),
  );
  const fitting = () =>
    payloads.flatMap(({ name, payload }) => {
      const result = github.structs.EventPayloadMap.fields[name]?.safeParse(payload);
      return result?.ok ? { name, payload, own: result.value } : [];
    });

  test('keeps its names, so the output stays small', () => {
    expect(github.report.files).toHaveLength(1);
    expect(github.report.files[0].text.length).toBeLessThan(600_000);
  });

  test('takes the 278 of 329 examples that fit the types', () => {
    expect([payloads.length, fitting().length]).toEqual([329, 278]);
  });

  test('keeps their keys through the union of all events', () => {
    const losses = fitting().flatMap(({ name, payload, own }) => {
      const kept = new Set(keysOf(github.structs.WebhookEvent.parse(payload)));
      return keysOf(own)
        .filter((key) => !kept.has(key))
        .map((key) => `${name} ${key}`);
    });
    expect(losses).toEqual([]);
  });
});

describe('@types/geojson', () => {
  const geo = generating('geo', () => installed('@types/geojson/index.d.ts'));
  const collectionOf = (coordinates) => ({
    type: 'FeatureCollection',
    bbox: [0, 0, 1, 1],
    features: [
      {
        type: 'Feature',
        id: 7,
        properties: { a: [1] },
        geometry: { type: 'GeometryCollection', geometries: [{ type: 'Point', coordinates }] },
      },
    ],
  });

  test('reads a nested collection whole, and checks it to the bottom', () => {
    const { GeoJSON } = geo.structs;
    expect(toObject(GeoJSON.parse(collectionOf([1, 2])))).toEqual(collectionOf([1, 2]));
    expect(issuesOf(GeoJSON, collectionOf(['1']))).toEqual([
      'features.0.geometry.geometries.0.coordinates.0 type',
    ]);
  });
});

describe('@slack/types', () => {
  const slack = generating('slack', () => installed('@slack/types/dist/index.d.ts'));

  test('reads a view with its blocks whole', () => {
    const text = { type: 'plain_text', text: 'Hi' };
    const view = {
      type: 'modal',
      title: text,
      blocks: [
        { type: 'section', text, accessory: { type: 'button', text, action_id: 'go' } },
        { type: 'image', alt_text: 'A cat', image_url: 'cat.png' },
        { type: 'of_tomorrow', block_id: 'b' },
      ],
    };
    expect(toObject(slack.structs.View.parse(view))).toEqual(view);
  });

  test('follows a recursive type that has no name', () => {
    const common = {
      type: 'message',
      channel: 'C',
      channel_type: 'channel',
      event_ts: '1',
      ts: '1',
    };
    const thread = { thread_ts: '1', reply_count: 0, replies: [] };
    const replied = (message) => ({
      ...common,
      subtype: 'message_replied',
      hidden: true,
      message: { ...message, ...thread },
    });
    const event = replied(replied({ ...common, user: 'U', text: 'Hi' }));
    expect(toObject(slack.structs.SlackEvent.parse(event))).toEqual(event);
  });
});

describe("openapi-typescript's output for the shop", () => {
  const document = openapi(expressShop(), { info: { title: 'Shop', version: '1' } });
  const shop = generating('shop', () => {
    writeFiles(scratch, { 'shop.json': JSON.stringify(document) });
    const cli = installed('openapi-typescript/bin/cli.js');
    execFileSync(process.execPath, [cli, 'shop.json', '-o', 'shop.d.ts'], { cwd: scratch });
    return join(scratch, 'shop.d.ts');
  });

  test('gives a struct for each schema, with all its fields', () => {
    const schemas = Object.entries(document.components.schemas);
    expect(schemas.length).toBeGreaterThan(5);
    for (const [name, { properties }] of schemas) {
      expect([name, Object.keys(shop.structs[name].fields)]).toEqual([
        name,
        Object.keys(properties),
      ]);
    }
  });
});

describe('a document whose schemas refer to each other in circles', () => {
  const list = (items) => ({ type: 'array', items });
  const tagged = (kind, properties) => object({ kind: { const: kind }, ...properties }, ['kind']);
  const schemas = {
    Expression: { oneOf: [ref('Sum'), ref('Call'), { type: 'number' }], nullable: true },
    Sum: tagged('sum', { terms: { ...list(ref('Expression')), default: [] }, owner: ref('Owner') }),
    Call: tagged('call', { by: { type: 'object', additionalProperties: ref('Alias') } }),
    Alias: ref('Sum'),
    Owner: object(
      {
        id: { type: 'integer', readOnly: true },
        boss: { allOf: [ref('Owner'), object({ rank: { type: 'integer' } })] },
        best: { anyOf: [list(ref('Sum')), ref('Call'), { type: 'null' }] },
      },
      [],
      { dependentRequired: { boss: ['best'] } },
    ),
    Page: object({ first: ref('Alias'), all: list(ref('Expression')) }),
  };
  const post = {
    operationId: 'run',
    requestBody: { required: true, ...json(ref('Page')) },
    responses: { 200: json(ref('Expression')) },
  };
  const [input, app] = writeFiles(join(scratch, 'circles'), {
    'api.json': JSON.stringify(openApi(schemas, { '/': { post } })),
    'app.ts': `import express from 'express';
      import Router from '@koa/router';
      import { validate } from 'structgate/express';
      import * as koa from 'structgate/koa';
      import { run } from './operations';
      express().post(run.path, validate(run.sources, run.options).handle(({ body }) => body.first?.terms.length ?? null));
      new Router().post(run.path, koa.validate(run.sources, run.options).handle(() => ({ kind: 'call' as const })));
      // @ts-expect-error a request has no id
      validate(run.sources).handle(({ body }) => body.first?.owner?.id);
      // @ts-expect-error that is no Expression
      validate({}, run.options).handle(() => 'a');`,
  });

  test.each([LOWEST_TYPESCRIPT, '6', '7'])(
    'compiles on TypeScript %s',
    (version) => {
      const { files } = generate(input);
      const prefix = join(scratch, `typescript-${version}`);
      const tsc = join(installTypeScript(prefix, version), 'bin/tsc');
      const compilerOptions = {
        strict: true,
        noEmit: true,
        module: 'node16',
        target: 'es2022',
        skipLibCheck: true,
        esModuleInterop: true,
        types: [],
      };
      const [config] = writeFiles(prefix, {
        'tsconfig.json': JSON.stringify({
          compilerOptions,
          files: [app, ...files.map(({ path }) => path)],
        }),
      });

      expect(spawnSync(process.execPath, [tsc, '-p', config], { encoding: 'utf8' })).toMatchObject({
        stdout: '',
        status: 0,
      });
    },
    120_000,
  );
});
