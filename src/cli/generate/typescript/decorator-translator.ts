import { Node, type Symbol, type Type } from 'ts-morph';
import { ANY_OBJECT, chain, type Description } from '../printer/description';
import { codeOf } from '../printer/expressions';
import { COLLECTIONS } from './combine';
import { CHECKS, withMessage, type Check } from './decorator-checks';
import { Draft } from './decorator-draft';
import { isSet, isValidator, lineageOf, type Use } from './decorator-uses';
import { constantOf } from './initial-value';
import { Inexpressible, type Scope } from './scope';
import { isOpen, partsOf } from './shapes';

const OWN_OPTIONS = new Map([
  ['IsNumber', ['maxDecimalPlaces', 'allowNaN', 'allowInfinity']],
  ['IsUrl', ['require_protocol']],
]);

const NOT_EMPTY = "check((value) => value !== '' && value !== null, 'must not be empty')";

const CLEANERS = new Map([
  ['trim', 'trim()'],
  ['toLowerCase', 'lowercase()'],
  ['toUpperCase', 'uppercase()'],
]);
const CLEANING =
  /^\(\{value\}(?::\w+)?\)=>\(?(?:typeofvalue===['"]string['"]\?)?value((?:\??\.(?:trim|toLowerCase|toUpperCase)\(\))+)(?::value)?\)?$/;

/** Gathers the decorators of one field into its type. */
export class Translator {
  private readonly declared: Type;
  private readonly value: Draft;
  /** The list's own methods, where the field is a list. */
  private readonly listCalls: string[] | undefined;
  private readonly method: 'array' | 'set';
  private rejectsMissing = false;

  constructor(
    private readonly member: Symbol,
    private readonly at: Node,
    private readonly uses: readonly Use[],
    private readonly scope: Scope,
    private readonly render: (type: Type) => Description,
  ) {
    this.declared = member.getTypeAtLocation(at);
    const whole = isOpen(this.declared) ? this.declared : this.declared.getNonNullableType();
    const method = COLLECTIONS.get(whole.getSymbol()?.getName() ?? '');
    this.method = method === 'set' ? method : 'array';
    const [item] = method === this.method ? whole.getTypeArguments() : [];
    const isList =
      item !== undefined ||
      (isOpen(whole) && uses.some(({ name }) => /^(?:IsArray|Array)/.test(name)));
    this.listCalls = isList ? [] : undefined;
    this.value = new Draft(item ?? whole, render(item ?? whole));
  }

  result(initializer: Node | undefined): { type: Description; rejectsInitialValue: boolean } {
    // It depends on the type, which the others settle.
    const isLate = (use: Use): number => Number(use.name === 'IsNotEmpty');
    for (const use of [...this.uses].sort((a, b) => isLate(a) - isLate(b))) this.translate(use);
    const [first] = this.uses;
    for (const call of this.value.mismatches) {
      if (first) {
        this.scope.report(
          'errors',
          first.node,
          `${call} on ${this.member.getName()} does not fit its type, and is left out`,
        );
      }
    }

    const item = this.value.finish();
    const type = this.listCalls
      ? chain({ form: this.method, parts: [item] }, this.listCalls)
      : item;
    const has = (name: string): boolean => this.uses.some((use) => use.name === name);
    const followsType = !this.rejectsMissing || has('ValidateIf');
    const isLax = has('IsOptional') && !has('IsDefined');
    // A mapped type, such as Nest's PartialType, has the last word.
    const isMadeOptional =
      this.member.isOptional() &&
      !lineageOf(this.at).some((owner) => owner.getProperty(this.member.getName()));
    const isNullable =
      isLax || (followsType && partsOf(this.declared).some((part) => part.isNull()));
    const isOptional =
      isLax ||
      isMadeOptional ||
      (followsType &&
        (this.member.isOptional() || partsOf(this.declared).some((part) => part.isUndefined())));
    const isBlank = /^(?:''|""|\[\]|0)$/.test(initializer?.getText() ?? '');
    const checks = this.listCalls?.join('.') ?? codeOf(type);
    return {
      type: { ...chain(type, isNullable ? ['nullable()'] : []), isOptional },
      rejectsInitialValue:
        isBlank &&
        /(?:^|\.)(?:min\([1-9]|[gl]t\(0|email|url|uuid|ip|hostname|iso|numeric)/.test(checks),
    };
  }

  private translate(use: Use): void {
    const said = `@${use.name} on ${this.member.getName()}`;
    let isDone = false;
    try {
      isDone = isValidator(use) ? this.validate(use, said) : this.transform(use);
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
    }
    if (!isDone) {
      this.scope.report('errors', use.node, `${said} cannot be translated, and is left out`);
    }
  }

  private transform({ name, values: [value], options }: Use): boolean {
    const text = value?.getText().replace(/\s/g, '') ?? '';
    if ([...options.keys()].some((key) => !['name', 'toPlainOnly', 'toClassOnly'].includes(key))) {
      return false;
    }
    if (name === 'Type' && /=>(?:Number|Boolean|String)$/.test(text)) {
      this.value.cleaning.unshift('coerce()');
    }
    if (name !== 'Transform') return true;
    const methods = CLEANING.exec(text)?.[1]?.match(/\w+/g);
    if (!methods || this.listCalls || options.has('toPlainOnly')) return false;
    this.value.cleaning.push(...methods.flatMap((method) => CLEANERS.get(method) ?? []));
    return true;
  }

  private validate(use: Use, said: string): boolean {
    const { name, options } = use;
    if (['IsOptional', 'Allow', 'ValidateNested'].includes(name)) return !options.has('groups');
    if (name !== 'ValidateIf') this.rejectsMissing ||= !options.has('groups');
    const own = OWN_OPTIONS.get(name) ?? [];
    if ([...options.keys()].some((key) => !['each', 'message', 'always', ...own].includes(key))) {
      return false;
    }

    // Without a list, `each` is for a Map, or for a value that may be a list.
    if (isSet(use, 'each') && !this.listCalls && !this.value.isScalar) return false;
    const isOnList = this.listCalls !== undefined && !isSet(use, 'each');
    const found = this.checkOf(use, isOnList);
    if (!found) return false;
    const message = options.get('message');
    const worded = message && withMessage(found, message.getType().getLiteralValue());
    if (message && !worded) this.scope.report('warnings', use.node, `${said} loses its message`);
    const check = worded ?? found;
    if (check.caveat && !isSet(use, 'require_protocol')) {
      this.scope.report('warnings', use.node, `${said} now ${check.caveat}`);
    }
    if (!isOnList) return this.value.add(check);
    if (check.on === 'list') this.listCalls.push(...(check.calls ?? []));
    return check.on === 'list' || Object.keys(check).length === 0;
  }

  private checkOf({ name, values, options }: Use, isOnList: boolean): Check | undefined {
    const [first] = values;
    const places = options.get('maxDecimalPlaces');
    if (places) {
      return {
        on: 'number',
        calls: [`multipleOf(${Number(`1e-${constantOf(places, this.scope)}`)})`],
      };
    }
    if (name === 'IsNotEmpty' && this.value.isOpen && !isOnList) return { calls: [NOT_EMPTY] };
    if (name === 'IsNotEmpty') return this.value.isText && !isOnList ? { calls: ['min(1)'] } : {};
    if (name === 'IsObject') {
      return isOpen(this.declared) ? { type: codeOf(ANY_OBJECT) } : {};
    }
    if (name === 'IsEnum' && first) {
      const symbol = first.getSymbol();
      const target = symbol?.getAliasedSymbol() ?? symbol;
      const isEnum = target?.getDeclarations().some((node) => Node.isEnumDeclaration(node));
      return {
        type:
          target && isEnum
            ? codeOf(this.render(target.getDeclaredType()))
            : `t.enum(${constantOf(first, this.scope)})`,
      };
    }
    const translation = Object.hasOwn(CHECKS, name) ? CHECKS[name] : undefined;
    if (!translation || values.length < translation.length) return undefined;
    return translation(...values.map((value) => constantOf(value, this.scope)));
  }
}
