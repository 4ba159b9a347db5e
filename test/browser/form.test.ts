import express from 'express';
import { encode, t } from 'structgate';
import { validate } from 'structgate/express';
import { launchChromium } from '../support/browser';
import { withServer } from '../support/sockets';

const PAGE = `<meta charset="utf-8"><form method="post" enctype="multipart/form-data">
  <input name="größe" value="5"><input name="rows[0][n]" value="1"><input name="age">
  <input type="file" name="avatar"><input type="file" name="photos" multiple><button>Send</button></form>`;

test("a guard reads a browser's form, with a file input that was left empty", async () => {
  const body = {
    größe: t.int(),
    rows: t.array(t.object({ n: t.int() })),
    age: t.int().optional(),
    avatar: t.file(),
    photos: t.array(t.file()).optional(),
  };
  const app = express()
    .get('/', (_req, res) => res.send(PAGE))
    .post('/', validate({ body }, { accepts: ['multipart'], strict: true }), (req, res) =>
      res.type('json').send(encode(body, req.dto.body)),
    );
  const browser = await launchChromium();
  const answer = await withServer(app, async (port) => {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${port}`);
    await page.setInputFiles('[name=avatar]', {
      name: 'Zoë "1".png',
      mimeType: 'image/png',
      buffer: Buffer.from('abc'),
    });
    const [response] = await Promise.all([page.waitForEvent('response'), page.click('button')]);
    return response.json();
  }).finally(() => browser.close());
  expect(answer).toEqual({
    größe: 5,
    rows: [{ n: 1 }],
    avatar: { name: 'Zoë "1".png', type: 'image/png', size: 3 },
  });
});
