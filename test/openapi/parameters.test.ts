import express from 'express';
import { t } from 'structgate';
import { openapi, validate } from 'structgate/express';

const info = { title: 'a', version: '1' };

const parametersOf = (path, spec) =>
  Object.values(openapi(express().get(path, validate(spec)), { info }).paths)[0].get.parameters;

test('a list in a wildcard is text with slashes', () => {
  expect(parametersOf('/*names', { params: { names: t.array(t.string()) } })).toMatchObject([
    { name: 'names', in: 'path', schema: { type: 'string' } },
  ]);
});

test('a record as the query is one exploded object', () => {
  expect(parametersOf('/', { query: t.record(t.string(), t.int()) })).toMatchObject([
    { in: 'query', style: 'form', explode: true, schema: { type: 'object' } },
  ]);
});
