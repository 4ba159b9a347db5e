import { once } from 'node:events';
import { createReadStream, mkdtempSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { bodyParser } from '@koa/bodyparser';
import Router from '@koa/router';
import express5 from 'express';
import express4 from 'express4';
import Koa3 from 'koa';
import Koa2 from 'koa2';
import { response, Struct, t } from 'structgate';
import * as forExpress from 'structgate/express';
import * as forKoa from 'structgate/koa';

// Each request carries its id in every source. The rules and the answer show whose they saw.
const Body = Struct(
  {
    id: t
      .int()
      .checkAsync(
        async (id, { context, root }) => (
          await nextTurn(),
          id === context.id && id === Number(root.id)
        ),
      ),
    seenBy: t.int().default(({ context }) => context.id),
    photo: t.file().maxSize(100).optional(),
    tags: t.array(t.string()).default([]),
  },
  { strict: true },
);
export const uploadFolder = mkdtempSync(join(tmpdir(), 'structgate-soak-'));

const sources = { query: { id: t.int() }, body: Body };
const options = {
  accepts: ['json', 'form', 'multipart'],
  uploads: { dir: uploadFolder, maxBytes: 2000 },
  maxBodyBytes: 2000,
  context: ({ headers }) => Promise.resolve({ id: Number(headers['x-id']) }),
};
const idsOf = ({ query, body }) => [query.id, body.id, body.seenBy];

export const download = `${uploadFolder}.download`;
writeFileSync(download, Buffer.alloc(1_000_000));

/** The generators that have started and not ended. */
export const running = new Set();

const downloadWith = ({ validate }) => validate({}).handle(() => createReadStream(download));

const eventsWith = ({ validate }) =>
  validate(
    { query: { id: t.int() } },
    { responses: { 200: response(t.int(), { type: 'text/event-stream' }) } },
  ).handle(async function* ({ query, signal }) {
    running.add(query.id);
    try {
      yield query.id;
      signal.throwIfAborted();
      await once(signal, 'abort');
    } finally {
      running.delete(query.id);
    }
  });

/** How many reports the dry runs have made. */
export const reports = { request: 0, response: 0 };

/** A dry run before a filter. Its rule takes longer than the dry run waits, for one request in a hundred. */
function liveWith({ dryRun, validate }, faults) {
  const id = t.int().checkAsync((value) => (value % 100 === 0 ? sleep(300, true) : nextTurn(true)));
  const responses = { 200: { id: t.int() } };
  const count = ({ stage, failure }) => (failure ? faults.push(failure) : reports[stage]++);
  return [
    dryRun(validate({ body: { id } }, { responses }), count),
    validate({ record: loaderOfId }, { responses, filterResponses: true }),
  ];
}

const loaderOfId = forExpress.loader({ query: { id: t.int() } }, ({ query }) => ({
  ...query,
  hash: 'x',
}));

const onExpress = (express, faults) =>
  express()
    .post('/', forExpress.validate(sources, options), (req, res) => res.json(idsOf(req.dto)))
    .post('/live', express.json(), liveWith(forExpress, faults), (req, res) =>
      res.json(req.dto.record),
    )
    .get('/download', downloadWith(forExpress))
    .get('/events', eventsWith(forExpress))
    .use((error, _req, _res, next) => next(faults.push(error) && error));

function onKoa(Koa, faults) {
  const router = new Router().post(
    '/',
    forKoa.validate(sources, options),
    (ctx) => (ctx.body = idsOf(ctx.state.dto)),
  );
  router.post(
    '/live',
    bodyParser(),
    ...liveWith(forKoa, faults),
    (ctx) => (ctx.body = ctx.state.dto.record),
  );
  router.get('/download', downloadWith(forKoa)).get('/events', eventsWith(forKoa));
  // Koa also reports a socket that the client has dropped.
  return new Koa()
    .use(router.routes())
    .on('error', (error) => error.headerSent || faults.push(error))
    .callback();
}

/** One server for each framework version, on loopback. Their 5xx errors go into `faults`. */
export function startServers(faults) {
  const listeners = [
    onExpress(express4, faults),
    onExpress(express5, faults),
    onKoa(Koa2, faults),
    onKoa(Koa3, faults),
  ];
  return Promise.all(
    listeners.map(async (listener) => {
      const server = createServer(listener).listen(0, '127.0.0.1');
      await once(server, 'listening');
      return server;
    }),
  );
}
