// The work of an endpoint on Koa, with no guard: no limits, no other media types, no errors.
import { decode, encode } from '../dist/core/index.js';

const bytesOf = (req) =>
  new Promise((resolve, reject) => {
    const chunks = [];
    req.on('data', (chunk) => chunks.push(chunk));
    req.on('end', () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    req.on('error', reject);
  });

const AS_TEXT = { coerce: true };

export const byHand =
  ({ params, query, body }, status, schema, handler) =>
  async (ctx) => {
    const result = await handler({
      params: params?.parse(ctx.params, AS_TEXT),
      query: query?.parse(ctx.query, AS_TEXT),
      body: body && decode(body, await bytesOf(ctx.req)),
    });
    ctx.status = status;
    ctx.set('Content-Type', 'application/json; charset=utf-8');
    ctx.body = encode(schema, result);
  };
