/* eslint-disable @typescript-eslint/no-require-imports -- import() would make every caller async */

function once<Library>(load: () => unknown): () => Library {
  let library: Library | undefined;
  return () => (library ??= load() as Library);
}

// Loaded at first use: most apps never need most of them.
export const cookie = once<typeof import('cookie')>(() => require('cookie'));
export const httpErrors = once<typeof import('http-errors')>(() => require('http-errors'));
export const iconv = once<typeof import('iconv-lite')>(() => require('iconv-lite'));
export const negotiator = once<typeof import('negotiator')>(() => require('negotiator'));
export const rawBody = once<typeof import('raw-body')>(() => require('raw-body'));
export const zlib = once<typeof import('node:zlib')>(() => require('node:zlib'));
