import express from 'express';
import { Struct, t } from 'structgate';
import { docs, validate } from 'structgate/express';
import { app as expressExample } from '../../examples/express-app';
import { app as koaExample } from '../../examples/koa-app';
import { launchChromium } from '../support/browser';
import { routerKits } from '../support/routers';
import { withServer } from '../support/sockets';

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Opens the docs and their only operation. Nothing may be loaded from elsewhere, or go wrong. */
const onDocs = (listener, use) =>
  withServer(listener, async (port) => {
    const origin = `http://127.0.0.1:${port}`;
    const page = await browser.newPage({ viewport: { width: 1000, height: 800 } });
    const mishaps = [];
    page.on('pageerror', (error) => mishaps.push(error.message));
    page.on(
      'request',
      (request) => request.url().startsWith(origin) || mishaps.push(request.url()),
    );
    await page.goto(`${origin}/docs`);
    await page.locator('.opblock-summary-control').click();
    await use(page);
    await page.close();
    expect(mishaps).toEqual([]);
  });

test.each([
  ['Express', expressExample],
  ['Koa', koaExample.callback()],
])('the %s page sends a bad request, and shows the 422', (_, listener) =>
  onDocs(listener, async (page) => {
    await page
      .locator('textarea.body-param__text')
      .fill('{ "email": "ada@example.com", "password": "short", "full_name": "Ada" }');
    await page.getByRole('button', { name: 'Execute' }).click();
    const answer = await page.locator('.live-responses-table .response').innerText();
    expect(answer).toMatch(/^422.*must have at least 8 characters/s);
    if (process.env.SCREENSHOT) {
      await page.screenshot({
        path: process.env.SCREENSHOT,
        fullPage: true,
        clip: { x: 0, y: 0, width: 1000, height: 1620 },
      });
    }
  }),
);

test('titles and descriptions stay text', () => {
  const markup = '<b id="injected">a</b> <img src="/x" onerror="alert(1)"> [link](/y)';
  const app = express();
  const Body = Struct({ a: t.int().describe(markup) }, { description: markup });
  app.use(docs(app, { info: { title: markup, version: '1', description: markup } }));
  app.post(
    '/',
    validate({ query: Body, body: Body }, { openapi: { summary: markup, description: markup } }),
  );
  return onDocs(app, async (page) => {
    await page.locator('.parameters').waitFor();
    expect(await page.title()).toBe(markup);
    expect(
      (await page.locator('body').innerText()).split(markup).length - 1,
    ).toBeGreaterThanOrEqual(5);
    expect(await page.locator('#injected, img[src="/x"], a[href="/y"]').count()).toBe(0);
  });
});

/** An app whose only route answers with what its guard has read. */
function echoing(sources, answer, options) {
  const app = express();
  app.use(docs(app, { info: { title: 'a', version: '1' } }));
  return app.post('/', validate(sources, options).handle(answer));
}

async function execute(page) {
  await page.getByRole('button', { name: 'Execute' }).click();
  const answer = page.locator('.live-responses-table .response');
  return JSON.parse(await answer.locator('.highlight-code pre').innerText());
}

test('the page sends a nested query', () => {
  const filter = { status: ['open', 'paid'], total: { from: 5 } };
  const query = {
    filter: t.object({ status: t.array(t.string()), total: t.object({ from: t.int() }) }),
  };
  return onDocs(
    echoing({ query }, (dtos) => dtos.query),
    async (page) => {
      await page.locator('[data-param-name=filter] textarea').fill(JSON.stringify(filter));
      expect(await execute(page)).toEqual({ filter });
    },
  );
});

test('the page sends an upload, with a nested field beside it', () => {
  const meta = { tags: ['a', 'b'] };
  const body = { file: t.file(), meta: t.object({ tags: t.array(t.string()) }) };
  const answer = ({ body: { file, meta } }) => ({ size: file.size, meta });
  return onDocs(echoing({ body }, answer, { accepts: ['multipart'] }), async (page) => {
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('hello') });
    await page.locator('[data-property-name=meta] textarea').fill(JSON.stringify(meta));
    expect(await execute(page)).toEqual({ size: 5, meta });
  });
});

test.each(routerKits.filter(({ name }) => /Express 5|Koa 3/.test(name)))(
  'on $name, a protected route is called after signing in with the Authorize button',
  ({ auth, validate: guard, docs: page, router, appOf }) => {
    const signedIn = auth.bearer((token) => token === 'open.sesame' && { name: 'Ada' });
    const routes = router().get(
      '/me',
      guard({ auth: signedIn }).handle(({ auth: user }) => user),
    );
    const { listener } = appOf(
      (app) => [page(app, { info: { title: 'a', version: '1' } })],
      routes,
    );
    return onDocs(listener, async (tab) => {
      expect(await execute(tab)).toMatchObject({ status: 401 });
      await tab.locator('.auth-wrapper .authorize').click();
      await tab.locator('.auth-container input').fill('open.sesame');
      await tab.locator('.auth-btn-wrapper .authorize').click();
      await tab.locator('.auth-btn-wrapper .btn-done').click();
      await tab.getByRole('button', { name: 'Clear' }).click();
      expect(await execute(tab)).toEqual({ name: 'Ada' });
    });
  },
);
