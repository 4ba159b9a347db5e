// Serves one upload route on loopback, with the guard or with multer, and reports its peak memory.
import { rm } from 'node:fs/promises';
import express from 'express';
import { peakMB } from '../test/system/peak-memory.mjs';

const { reader, dir } = JSON.parse(process.argv[2]);

async function guard() {
  const [{ t }, { validate }] = [
    await import('../dist/core/index.js'),
    await import('../dist/adapters/express/index.js'),
  ];
  const fields = { title: t.string(), film: t.file() };
  return [
    validate({ body: fields }, { accepts: ['multipart'], uploads: { dir, maxBytes: 1e9 } }),
    (req, res) => res.json(req.dto.body.film.size),
  ];
}

async function multer() {
  const upload = (await import('multer')).default({ dest: dir });
  return [
    upload.single('film'),
    ({ file }, res) => {
      res.json(file.size);
      if (file.path) rm(file.path);
    },
  ];
}

const server = express()
  .post('/', ...(await { guard, multer }[reader]()))
  .listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('message', () => process.send(peakMB()));
process.on('disconnect', () => process.exit());
