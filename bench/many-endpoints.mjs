// One app with many Express endpoints, written with structgate and with Zod, for the compiler's cost.

const WITH_STRUCTGATE = {
  imports:
    "import { reply, Struct, t } from 'structgate'; import { validate } from 'structgate/express';",
  schema: (n) =>
    `export class S${n} extends Struct({ field${n}: t.string().min(1), email: t.string().email(), age: t.int().min(0).optional(), role: t.enum(['a', 'b${n}']).default('a'), tags: t.array(t.string()), home: t.object({ city: t.string().nullable(), zip${n}: t.int() }) }) {}`,
  route: (n) =>
    `validate({ params: { id: t.int() }, body: S${n} }, { responses: { 200: S${n}, 404: null } }).handle(async ({ params, body }) => (params.id > 0 ? { ...body.toObject(), email: '' } : reply(404)))`,
};

const WITH_ZOD = {
  imports: "import * as z from 'zod';",
  schema: (n) =>
    `export const S${n} = z.object({ field${n}: z.string().min(1), email: z.email(), age: z.int().min(0).optional(), role: z.enum(['a', 'b${n}']).default('a'), tags: z.array(z.string()), home: z.object({ city: z.string().nullable(), zip${n}: z.int() }) });`,
  route: (n) =>
    `async (req, res) => { const { id } = z.object({ id: z.coerce.number().int() }).parse(req.params), body = S${n}.parse(req.body); if (id > 0) res.json({ ...body, email: '' } satisfies z.input<typeof S${n}>); else res.sendStatus(404); }`,
};

const use = (n) =>
  `export const use${n} = (input: unknown): string => S${n}.parse(input).field${n} + String(S${n}.parse(input).home.city);`;

const appWith = ({ imports, schema, route }) =>
  [
    `import express from 'express'; ${imports} const app = express();`,
    ...Array.from(
      { length: 200 },
      (_, n) => `${schema(n)}\napp.put('/${n}/:id', ${route(n)});\n${use(n)}`,
    ),
  ].join('\n');

export const APPS = { structgate: appWith(WITH_STRUCTGATE), zod: appWith(WITH_ZOD) };
