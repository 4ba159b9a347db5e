import { once } from 'node:events';
import compression from 'compression';
import koaCompress from 'koa-compress';
import { response, sse, t } from 'structgate';
import { launchChromium } from '../support/browser';
import { frameworks } from '../support/frameworks';
import { deferred, withServer } from '../support/sockets';

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

const TEXT = 'é\r\n\ndata: 2\u2028';

// It runs in the page. The last event comes only if none is held back, since the stream stays open.
const LISTEN = `new Promise((resolve) => {
  const [source, seen] = [new EventSource('/events'), []];
  const note = ({ type, lastEventId, data }) => seen.push([type, lastEventId, JSON.parse(data)]);
  source.addEventListener('message', note);
  source.addEventListener('last', (event) => resolve((note(event), source.close(), seen)));
})`;

test.each(frameworks)(
  'an EventSource gets each event of $name behind compression, and resumes by its id',
  async ({ validate, serve, isKoa }) => {
    const ended = deferred();
    const events = validate(
      { headers: { lastId: t.int().alias('Last-Event-ID').optional() } },
      { responses: { 200: response({ text: t.string() }, { type: 'text/event-stream' }) } },
    ).handle(async function* ({ headers, signal }) {
      if (headers.lastId === undefined) {
        yield sse({ text: TEXT, hash: 'x' }, { id: 1, retry: 10 });
        return;
      }
      yield sse({ text: 'again' }, { event: 'last', id: headers.lastId + 1 });
      await once(signal, 'abort').finally(ended.resolve);
    });
    const compress = isKoa ? koaCompress({ threshold: 0 }) : compression({ threshold: 0 });
    const { listener, errors } = serve([compress, events], { path: '/events' });
    const site = (req, res) => (req.url === '/events' ? listener(req, res) : res.end('page'));
    await withServer(site, async (port) => {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${port}`);
      expect(await page.evaluate(LISTEN)).toEqual([
        ['message', '1', { text: TEXT }],
        ['last', '2', { text: 'again' }],
      ]);
      await ended.promise;
      await page.close();
    });
    expect(errors).toEqual([]);
  },
);
