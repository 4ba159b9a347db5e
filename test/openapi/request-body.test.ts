import express from 'express';
import { t } from 'structgate';
import { openapi, validate } from 'structgate/express';
import { z } from 'zod';

function bodyOf(type) {
  const app = express().post(
    '/',
    validate(type).handle(() => 1),
  );
  return openapi(app, { info: { title: 'Test', version: '1' } }).paths['/'].post.requestBody;
}

const optional = t.object({ a: t.int().optional(), b: t.int().default(1) });

test.each([
  [optional, false],
  [optional.atMostOne(), false],
  [optional.atLeastOne(), true],
  [optional.exactlyOne(['b']), true],
  [optional.atLeastOne().optional(), false],
  [t.object({ a: t.from(z.preprocess((text) => text.trim(), z.string())) }), true],
])('a body is required if an empty one is rejected (%#)', (type, required) => {
  expect(bodyOf(type).required).toBe(required);
});

test("a file's media types are its encoding", () => {
  const image = t.file().mime(['image/png', 'image/gif']);
  const { content } = bodyOf(
    t.object({ one: image.alias('first'), all: t.array(image), any: t.file() }),
  );
  const encoding = { contentType: 'image/png, image/gif' };
  expect(content['multipart/form-data'].encoding).toEqual({ first: encoding, all: encoding });
});
