import assert from 'node:assert/strict';
import express, { type ErrorRequestHandler, type RequestHandler } from 'express';
import { createValidate } from 'structgate/express';
import request from 'supertest';

export const validate = createValidate({ strictResponses: true });

/** Posts a body to an endpoint. `error` is what reached Express, for a 500. */
export async function post(endpoint: RequestHandler, body: object = {}) {
  let error: unknown;
  const onError: ErrorRequestHandler = (thrown, _req, _res, next) => {
    error = thrown;
    next(thrown);
  };
  const app = express().set('env', 'test').post('/', endpoint).use(onError);
  const response = await request(app).post('/').send(body);
  return { status: response.status, body: response.body as unknown, error };
}

export function assertSent(response: Awaited<ReturnType<typeof post>>, expected: unknown) {
  if (response.error) throw new Error('The endpoint failed', { cause: response.error });
  assert.deepEqual(response.body, expected);
}

/** The value for the zone that this process runs in. */
export function inZone<T>(values: Record<'UTC' | 'Europe/Berlin' | 'America/New_York', T>): T {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const [, value] = Object.entries(values).find(([name]) => name === zone) ?? assert.fail(zone);
  return value;
}
