// Serves one upload route that stores in the folder it is given, and prints its port.
import { statSync } from 'node:fs';
import express from 'express';
import { t } from 'structgate';
import { validate } from 'structgate/express';
import { peakMB } from './peak-memory.mjs';

const uploads = { dir: process.argv[2], maxBytes: 1e9 };
const guard = validate(t.object({ film: t.file(), title: t.string().optional() }), {
  accepts: ['multipart'],
  uploads,
});

const server = express()
  .post('/', guard, ({ dto: { body } }, res) =>
    res.json({
      ...body,
      stored: statSync(body.film.path).size,
      peakMB: peakMB(),
    }),
  )
  .use((error, _req, res, next) =>
    error.cause ? res.status(error.status).json({ cause: error.cause.code }) : next(error),
  )
  .listen(0, '127.0.0.1', () => console.log(server.address().port));
