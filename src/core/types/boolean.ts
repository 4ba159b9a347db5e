import { bare } from '../model/definition';
import { booleanFromText } from '../text/numbers';
import { scalarKind } from './scalar';
import { Type } from './type';

const isBoolean = (value: unknown): boolean => typeof value === 'boolean';

const BOOLEAN = scalarKind({
  name: 'boolean',
  expected: 'boolean',
  takes: ['boolean'],
  is: isBoolean,
  fromText: booleanFromText,
  owns: isBoolean,
  schema: () => ({ type: 'boolean' }),
});

/** A boolean. In text: true, 1, on or yes, and their opposites. */
export const boolean = (): Type<boolean> => new Type(bare(BOOLEAN));
