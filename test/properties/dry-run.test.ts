import fc from 'fast-check';
import * as library from 'structgate';
import request from 'supertest';
import { frameworks } from '../support/frameworks';
import { holdsAsync } from '../support/properties';
import { withServer } from '../support/sockets';
import { cases } from './definitions';

const { t } = library;

const options = fc.record({
  strict: fc.boolean(),
  rejectBlankQuery: fc.boolean(),
  maxErrors: fc.constantFrom(1, 100),
  maxDepth: fc.constantFrom(2, 64),
  status: fc.constantFrom(400, 422),
});
const queries = fc.constantFrom('', 'n=1', 'n=', 'n=x&other', 'n=1&n=2', 'n=%ff');
const types = fc.constantFrom(
  ...Array(5).fill('application/json'),
  'application/x-www-form-urlencoded',
  'image/png',
);

// A message of the user's may have a value taken out.
const withoutMessage = (entry) => ({ ...entry, message: entry.code !== 'custom' && entry.message });

describe.each(frameworks)('$name', ({ validate, dryRun, serve, step, sending, parsers }) => {
  test('a dry run reports what the guard does, and the app sends and gets the same bytes', async () => {
    let listener;
    await withServer(
      (req, res) => listener(req, res),
      (port) =>
        holdsAsync(
          fc.asyncProperty(
            cases,
            options,
            queries,
            types,
            async ([model, inputs], chosen, query, type) => {
              const schema = t.object({ value: model.build(library) });
              const spec = { query: { n: t.int().optional() }, body: schema };
              const guard = validate(spec, chosen);
              const filtering = validate({}, { responses: { 200: schema }, filterResponses: true });

              for (const value of inputs.slice(0, 2)) {
                const json = JSON.stringify({ value, more: 1 });
                const reports = [];
                const dry = [guard, filtering].map((each) =>
                  dryRun(each, (report) => reports.push(report)),
                );
                async function call(middleware) {
                  let received;
                  const app = step(async (req, holder) => {
                    received = JSON.stringify([
                      holder.body,
                      req.url,
                      req.headers,
                      req.readableEnded || (await req.toArray()),
                    ]);
                  });
                  ({ listener } = serve([
                    parsers.usual,
                    middleware,
                    app,
                    sending(JSON.parse(json)),
                  ]));
                  const sent = type.includes('form') ? `value=${encodeURIComponent(json)}` : json;
                  const { status, headers, text, body } = await request(`http://127.0.0.1:${port}`)
                    .post(`/?${query}`)
                    .type(type)
                    .send(sent);
                  return { received, status, headers: { ...headers, date: 0 }, text, body };
                }

                expect(await call(dry)).toEqual(await call([]));

                const [ofRequest, ofResponse] = ['request', 'response'].map((stage) =>
                  reports.find((report) => report.stage === stage),
                );
                const real = await call([guard]);
                expect(ofRequest?.failure ? 500 : (ofRequest?.status ?? 200)).toBe(real.status);
                expect(
                  JSON.parse(JSON.stringify(ofRequest?.errors.map(withoutMessage) ?? [])),
                ).toEqual(real.body.errors?.map(withoutMessage) ?? []);

                const filtered = await call([filtering]);
                expect((ofResponse.failure ?? ofResponse.errors[0]) ? 500 : 200).toBe(
                  filtered.status,
                );
                expect(ofResponse.dropped.some(({ field }) => field === 'more')).toBe(
                  filtered.status === 200,
                );
              }
            },
          ),
          30,
        ),
    );
  });
});
