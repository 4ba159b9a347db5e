import { DefinitionError } from '../issues/errors';
import type { ShapeSpec, StructBinding, StructConstructor } from '../model/shape';
import { copyFields, TrustedInit } from '../shape/instance';
import type { Dictionary } from '../values/objects';
import { patchKindOf } from './patch-class';

const OWN_ARGUMENTS = 'has a constructor that does not pass its arguments to super';

export function bindClass(
  owner: StructConstructor,
  base: StructConstructor,
  spec: ShapeSpec,
  define: (spec: ShapeSpec) => StructConstructor,
): StructBinding {
  const hasNoConstructorCode = !hasConstructorCode(owner, base);
  let verdict: { mistake: string | undefined } | undefined;
  return {
    owner,
    hasNoConstructorCode,
    defaultToJSON: (base.prototype as Dictionary).toJSON,
    construct(data) {
      const instance = new owner(new TrustedInit((blank) => copyFields(data, blank)));
      const added = Object.keys(instance).find((key) => !Object.hasOwn(data, key));
      if (added !== undefined) throw new DefinitionError(`${owner.name} ${publicField(added)}`);
      return instance;
    },
    patchKind(patchSpec) {
      return patchKindOf(define(patchSpec), this);
    },
    mistake() {
      if (!verdict) {
        // A constructor that passes other input to super comes back here while it is probed.
        verdict = { mistake: OWN_ARGUMENTS };
        verdict = {
          mistake: shadowMistake(owner, spec) ?? probe(owner, hasNoConstructorCode, spec),
        };
      }
      return verdict.mistake;
    },
  };
}

/** Errs towards yes, which costs only speed. Public fields are left to `probe`. */
function hasConstructorCode(owner: StructConstructor, base: StructConstructor): boolean {
  if (owner === base) return false;
  const source = Function.prototype.toString.call(owner);
  if (!source.startsWith('class') || /#|\bconstructor\b/.test(source)) return true;
  return hasConstructorCode(Object.getPrototypeOf(owner) as StructConstructor, base);
}

export function shadowMistake(owner: StructConstructor, { fields }: ShapeSpec): string | undefined {
  const key = Object.keys(fields).find((name) => name in (owner.prototype as object));
  return (
    key &&
    `has a field, ${key}, named like a method or getter; rename it, and keep ${key} as an alias`
  );
}

const publicField = (name: string): string =>
  `has a public instance field, ${name}, which is no part of the struct. ` +
  'Use `declare` for a type alone, a getter for a derived value, or a #private field';

/** Makes one instance without fields, to see what the subclass adds to it. */
function probe(
  owner: StructConstructor,
  hasNoConstructorCode: boolean,
  spec: ShapeSpec,
): string | undefined {
  const seen: object[] = [];
  let hasThrown = false;
  try {
    new owner(new TrustedInit((blank) => seen.push(blank)));
  } catch {
    // An initializer may well read a field, and there are none.
    hasThrown = true;
  }
  const [instance] = seen;
  if (!instance) return OWN_ARGUMENTS;
  const [added] = Object.keys(instance);
  if (added !== undefined) return publicField(added);
  // A field that has once held null stores any value as it is. Otherwise V8 would copy every fraction.
  for (const key of Object.keys(spec.fields)) Reflect.set(instance, key, null);
  return hasThrown && hasNoConstructorCode ? publicField('computed from the others') : undefined;
}
