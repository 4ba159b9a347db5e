import { createHmac } from 'node:crypto';
import cookieParser from 'cookie-parser';
import { t } from 'structgate';
import { errorsOf, frameworks } from '../../../support/frameworks';

const mac = (hash, key, text) => createHmac(hash, key).update(text).digest('base64url');

describe.each(frameworks)('$name', ({ validate, serve, isKoa }) => {
  const signed = (value, key) =>
    isKoa
      ? `uid=${value}; uid.sig=${mac('sha1', key, `uid=${value}`)}`
      : `uid=s:${value}.${encodeURIComponent(createHmac('sha256', key).update(value).digest('base64').replace(/=+$/, ''))}`;
  const guard = validate({ signedCookies: { uid: t.int() }, cookies: { theme: t.string() } });

  function withKeys(...keys) {
    const app = serve([isKoa ? [] : cookieParser(keys), guard]);
    if (isKoa) app.app.keys = keys;
    return app;
  }

  test.each(['new', 'old'])('a cookie that is signed with the %s key is read', async (key) => {
    const app = withKeys('new', 'old');
    await app.http
      .get('/')
      .set('Cookie', `theme=dark; ${signed('7', key)}`)
      .expect(204);
    expect(app.dto()).toEqual({ cookies: { theme: 'dark' }, signedCookies: { uid: 7 } });
  });

  test.each([
    ['unsigned', 'uid=7'],
    ['signed with another key', signed('7', 'other')],
    ['changed', signed('7', 'new').replace('7', '8')],
  ])('one that is %s is missing', async (_, cookie) => {
    const response = await withKeys('new').http.get('/').set('Cookie', cookie);
    expect(errorsOf(response)).toEqual(['cookies theme required', 'cookies uid required']);
    expect(response.headers['set-cookie']).toBeUndefined();
  });

  test("no secret is the server's fault", async () => {
    for (const before of isKoa ? [[]] : [[], cookieParser()]) {
      const app = serve([before, guard]);
      await app.http.get('/').expect(500);
      expect(app.errors[0].message).toMatch(isKoa ? /app\.keys/ : /cookie-parser, with a secret/);
    }
  });
});
