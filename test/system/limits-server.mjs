// Serves one guarded route for each kind of costly input, and prints its port.
import express from 'express';
import { Struct, t } from 'structgate';
import { validate } from 'structgate/express';
import { parseXml } from 'structgate/xml';

const Node = Struct({ next: t.lazy(() => Node).optional() });
const branch = (key) =>
  t.object(
    { kids: t.array(t.lazy(() => tree)).optional(), [key]: t.int().optional() },
    { strict: true },
  );
const tree = t.union([branch('a'), branch('b')]);
const lists = t.union([
  t.array(t.lazy(() => lists)).min(1),
  t.array(t.lazy(() => lists)).min(2),
  t.int(),
]);
const sets = t.set(t.union([t.int(), t.lazy(() => sets)]));
const tagged = (kind) => t.object({ next: t.lazy(() => Tagged).optional(), kind: t.literal(kind) });
const Tagged = t.union([tagged('a'), tagged('b')]);
const formats = [
  'email',
  'url',
  'uri',
  'uuid',
  'ip',
  'hostname',
  'base64',
  'ipv4',
  'ipv6',
  'isoDate',
  'isoTime',
  'localTime',
  'isoDateTime',
  'isoDuration',
  'numeric',
];
const scalars = [
  ...formats.map((name) => t.string()[name]()),
  t.string().email({ unicode: true }),
  t
    .string()
    .trim()
    .nonEmpty()
    .printable()
    .normalizeNewlines()
    .check(() => false),
  t.date({ format: 'MMMM d, yyyy' }),
  t.int(),
  t.number(),
  t.bigint(),
  t.decimal(9, 2),
  t.datetime(),
];

const fields = (type) => Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`f${n}`, type]));
const waiting = t.int().checkAsync(async () => true);
const Defaults = Struct(fields(t.int().default(1)));
const deepLists = t.array(t.lazy(() => deepLists));

const routes = {
  waiting: t.array(waiting).max(10),
  waitingSet: t.set(waiting),
  defaults: t.array(Defaults).max(10),
  defaultsInSet: t.set(Defaults.pick(...Object.keys(Defaults.fields).slice(0, 30))).max(10),
  defaultsByKey: t.record(t.string(), Defaults).max(10),
  counted: t.array(Struct(fields(t.int().optional())).atMostOne()),
  deepLists,
  deepJson: t.json(t.unknown()),
  node: Node,
  tree,
  lists: t.array(t.union([lists, t.array(t.unknown())])),
  unknown: t.unknown(),
  ints: t.array(t.int()),
  unique: t.array(t.object({ id: t.int() })).unique(),
  records: t.array(t.record(t.string(), t.int())),
  strict: Struct({ name: t.string().optional() }, { strict: true }),
  scalar: t.object({ a: t.union(scalars) }),
  skipping: Struct({
    id: t.bigint().optional(),
    price: t.decimal(9, 2).optional(),
    n: t.number().optional(),
  }),
  composed: t.string().nfc(),
  bigints: t.array(t.bigint()),
  set: t.set(t.bigint()),
  smallSet: t.set(t.bigint()).max(100),
  intSet: t.set(t.int()),
  map: t.map(t.bigint(), t.int()),
  sets,
  uniqueLists: t.array(t.array(t.bigint())).unique(),
  tagged: Tagged,
  csv: t.object({ a: t.array(t.int()).csv() }),
};

const app = express();
const options = { accepts: ['json', 'form'], parsers: { 'application/xml': parseXml } };
for (const [name, body] of Object.entries(routes)) {
  app.post(`/${name}`, validate({ query: {}, body }, options), (_req, res) => res.end());
}
app.post('/refusing', validate(routes.skipping, { duplicateKeys: 'refuse' }), (_req, res) =>
  res.end(),
);

app.post('/json', validate(Struct({ ids: routes.bigints })), (req, res) => res.json(req.dto.body));
app.post(
  '/echo',
  validate(routes.bigints, { responses: { 200: routes.bigints } }).handle(({ body }) => body),
);

const kept = [];
const Kept = Struct({
  name: t.string().trim().optional(),
  id: t.string().optional(),
  ids: t.array(t.string()).csv().optional(),
  file: t.file().optional(),
});
const anyBody = { ...options, accepts: ['json', 'form', 'multipart'] };
app.post('/keeping', validate(Kept, anyBody), (req, res) => {
  const { name, id, ids, file } = req.dto.body;
  kept.push(name ?? id ?? ids?.[0] ?? [file.name, file.type]);
  res.end(String(kept.at(-1)));
});

// A large string may live outside the heap.
app.post('/memory', (_req, res) => {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  res.end(String(heapUsed + external));
});

const server = app.listen(0, '127.0.0.1', () => console.log(server.address().port));
