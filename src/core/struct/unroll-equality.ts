import { allOf, Generator, js, quote, type Code } from '../compile/code';
import type { Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import { canUnroll, expectNoOtherKeys, loadFields, slotsOf } from '../shape/unroll-read';
import { equalityOf, isEqual, type Equality } from './equality';

export function unrolledEquality(definition: Definition): Equality | undefined {
  const code = new Generator();
  const compare = (type: Definition, a: Code, b: Code): Code =>
    js`(${a} === ${b} || ${code.ref(equalityOf(type))}(${a}, ${b}))`;
  const { structure } = definition.kind;
  let body: Code;
  if (structure.form === 'array') {
    body = js`if (!Array.isArray(a) || !Array.isArray(b)) break fastPath;
      if (a.length !== b.length) return false;
      for (let index = 0; index < a.length; index++) {
        const left = a[index], right = b[index];
        if (!${compare(structure.items[0] as Definition, js`left`, js`right`)}) return false;
      }
      return true;`;
  } else if (structure.form === 'shape' && canUnroll(structure.layout(JSON_MODE))) {
    const owner = code.ref(structure.struct?.owner ?? Object);
    const slots = slotsOf(structure.layout(JSON_MODE));
    body = js`if (a?.constructor !== ${owner} || b?.constructor !== ${owner}) break fastPath;
      ${loadFields(js`a`, slots)}
      ${expectNoOtherKeys(js`b`, slots)}
      return ${allOf(slots.map(({ definition: type, key, value }) => compare(type, value, js`b[${quote(key)}]`)))};`;
  } else return undefined;
  return code.build(
    js`function equals(a, b) { fastPath: { ${body} } return ${code.ref(isEqual)}(a, b); }`,
  ) as Equality | undefined;
}
