/* eslint-disable @typescript-eslint/no-require-imports -- import() would make every caller async */

function once<Library>(load: () => Library): () => Library {
  let library: Library | undefined;
  return () => (library ??= load());
}

// Loaded at first use: most apps never need most of them, and a module of structs and guards needs none.
export const busboy = once(() => require('@fastify/busboy') as typeof import('@fastify/busboy'));
export const contentDisposition = once(
  () => require('content-disposition') as typeof import('content-disposition'),
);
export const cookie = once(() => require('cookie') as typeof import('cookie'));

export const encodeUrl = once(() => require('encodeurl') as typeof import('encodeurl'));

export const httpErrors = once(() => require('http-errors') as typeof import('http-errors'));
export const iconv = once(() => require('iconv-lite') as typeof import('iconv-lite'));
export const negotiator = once(() => require('negotiator') as typeof import('negotiator'));
export const rawBody = once(() => require('raw-body') as typeof import('raw-body'));

// In a bundle that is an ES module, `require` throws. Node has the other way from 20.16 on.
const builtIn = (name: string): unknown =>
  (process as Partial<NodeJS.Process>).getBuiltinModule?.(name);

export const crypto = once(
  () => (builtIn('crypto') ?? require('node:crypto')) as typeof import('node:crypto'),
);
export const http = once(
  () => (builtIn('http') ?? require('node:http')) as typeof import('node:http'),
);
export const zlib = once(
  () => (builtIn('zlib') ?? require('node:zlib')) as typeof import('node:zlib'),
);
