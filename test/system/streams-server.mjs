// Serves a million rows as JSON lines, on the framework that it is given, and prints its port.
import express from 'express';
import Koa from 'koa';
import { response, t } from 'structgate';
import { peakMB } from './peak-memory.mjs';

const [, , framework] = process.argv;
const { validate } = await import(`structgate/${framework}`);

const lines = response({ id: t.int(), text: t.string() }, { type: 'application/x-ndjson' });
const endpoint = validate({}, { responses: { 200: lines } }).handle(async function* () {
  for (let id = 1; id <= 1e6; id++) yield { id, text: 'x'.repeat(200), hash: 'x' };
  yield { id: Math.round(peakMB()), text: 'peak MB' };
});

const app = framework === 'koa' ? new Koa() : express();
const server = app.use(endpoint).listen(0, '127.0.0.1', () => console.log(server.address().port));
