// Times, in a fresh process, loading a library or defining and first using many schemas.
import { createRequire } from 'node:module';

const COUNT = 500;
const require = createRequire(import.meta.url);
const { library, step } = JSON.parse(process.argv[2]);

function define(lib, n) {
  const key = `field${n}`;
  const input = {
    [key]: 'a',
    email: 'a@b.de',
    age: 20,
    role: 'a',
    tags: ['a'],
    home: { city: 'a' },
  };
  if (lib.Struct) {
    const { Struct, t } = lib;
    class Each extends Struct({
      [key]: t.string().min(1),
      email: t.string().email(),
      age: t.int().min(0).optional(),
      role: t.enum(['a', 'b']),
      tags: t.array(t.string()),
      home: t.object({ city: t.string() }),
    }) {}
    return step === 'decode' ? lib.decode(Each, JSON.stringify(input)) : Each.parse(input);
  }
  const z = lib;
  const schema = z.object({
    [key]: z.string().min(1),
    email: z.email(),
    age: z.int().min(0).optional(),
    role: z.enum(['a', 'b']),
    tags: z.array(z.string()),
    home: z.object({ city: z.string() }),
  });
  return (step === 'compile' ? z.compile(schema) : schema).parse(input);
}

let start = performance.now();
const lib = [library].flat().map((name) => require(name))[0];
if (step !== 'import') {
  start = performance.now();
  for (let n = 0; n < COUNT; n++) define(lib, n);
}
console.log(JSON.stringify({ ms: performance.now() - start }));
