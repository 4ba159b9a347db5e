// Times the reading of one Content-Type, and prints the nanoseconds for it.
import assert from 'node:assert/strict';
import { mediaTypeOf } from '../dist/esm/adapters/node/request/media-type.mjs';
import { time } from './timing.mjs';

const { workload: header } = JSON.parse(process.argv[2]);
// As from a socket, each header is a string of its own.
const headers = Array.from({ length: 64 }, () => Buffer.from(header).toString());
const { ns, results } = time(headers, mediaTypeOf);
assert.ok(results.every(({ family }) => family === 'json'));
console.log(JSON.stringify({ ns }));
