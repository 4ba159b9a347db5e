import { Struct, t } from 'structgate';
import { frameworks } from '../../../support/frameworks';
import { until } from '../../../support/sockets';

describe.each(frameworks)('$name', ({ validate, dryRun, serve, step }) => {
  async function errorsFor(spec, before, send, path = '/') {
    const reports = [];
    const app = serve([before, dryRun(validate(spec), (report) => reports.push(report))], { path });
    await send(app.http).expect(204);
    await until(() => reports.length > 0);
    return reports[0].errors.map(({ field, code }) => `${field} ${code}`);
  }

  test('it reads a list in a param', async () => {
    const spec = { params: { ids: t.array(t.int()) } };
    expect(await errorsFor(spec, [], (http) => http.get('/1,x'), '/:ids')).toEqual(['ids[1] type']);
  });

  test('it reads a body that middleware has replaced by a DTO', async () => {
    const replace = step((_req, holder) => (holder.body = Struct({}).parse({})));
    const frozen = step((_req, holder) => (holder.body = Object.freeze({ n: 'a' })));
    const send = (http) => http.post('/');
    expect(await errorsFor({ body: { n: t.int() } }, replace, send)).toEqual(['n required']);
    expect(await errorsFor({ body: { n: t.int() } }, frozen, send)).toEqual(['n type']);
  });
});
