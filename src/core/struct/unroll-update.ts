import { Generator, js, quote, variable, type Code } from '../compile/code';
import { readSlot, SLOT_STATE } from '../compile/slot';
import type { Definition } from '../model/definition';
import { FAIL, type Reader } from '../model/run';
import { typesIn } from '../model/structure';
import { callsUser } from '../parse/verify';
import type { FieldLoop } from '../shape/field-loop';
import { buildShape, canUnroll, loadFields, slotsOf } from '../shape/unroll-read';

/** For changes to fields alone, of which none is in a rule across fields. */
export function unrolledUpdate(
  definition: Definition,
  loop: FieldLoop,
  plain: Reader,
): Reader | undefined {
  if (!canUnroll(loop.layout)) return undefined;
  const needsRoot = typesIn(definition).some(callsUser);
  const code = new Generator();
  const { mode, rules } = loop.layout;
  const slots = slotsOf(loop.layout).map((slot) => ({
    ...slot,
    spelled: quote(slot.key),
    parent: js`run.root`,
  }));
  const free = slots.filter(({ key }) => !rules.some((rule) => rule.keys.includes(key)));
  const changed = (index: number): Code => variable('key', index);
  return code.build(js`function update(changes, run, depth) {
    fastPath: {
      if (changes?.constructor !== Object) break fastPath;
      const { instance } = run;
      ${loadFields(js`instance`, slots)}
      ${free.map((_, index) => js`let ${changed(index)} = false;`)}
      for (const key in changes) {
        if (!Object.prototype.hasOwnProperty.call(changes, key)) break fastPath;
        ${free.map(({ spelled }, index) => js`else if (key === ${spelled}) ${changed(index)} = true;`)}
        else break fastPath;
      }
      ${needsRoot ? js`run.root = { ...instance, ...changes };` : js``}
      ${SLOT_STATE}
      ${free.map((slot, index) => js`if (${changed(index)}) { ${slot.value} = changes[${slot.spelled}]; ${readSlot(code, slot, mode)} }`)}
      if (!isValid) return ${code.ref(FAIL)};
      ${buildShape(code, loop, slots, (result) => js`return ${result};`)}
    }
    return ${code.ref(plain)}(changes, run, depth);
  }`) as Reader | undefined;
}
