import { catalogueOf } from '../issues/phrases';

const phrases = {
  required: { default: 'is required', keys: 'must have one of: {keys}' },
  type: {
    default: 'must be of type {expected}',
    string: 'must be a string',
    integer: 'must be an integer',
    number: 'must be a number',
    decimal: 'must be a decimal number',
    boolean: 'must be true or false',
    array: 'must be a list',
    object: 'must be an object',
    file: 'must be an uploaded file',
    repeated: 'must be sent once, not repeated or as a list',
    blank: 'must not be blank',
    comma: 'must be a number without a comma; the decimal sign is a point',
    unsafe: 'must be an integer between -9007199254740991 and 9007199254740991',
    inexact: 'has more digits than a JSON number keeps; send it as a string',
  },
  unknown_key: {
    default: 'is not a known field',
    suggestion: 'is not a known field; did you mean {suggestion}?',
  },
  conflict: {
    default: 'is sent in more than one spelling',
    repeated: 'is sent more than once',
    keys: 'must have only one of: {keys}',
    mixed: 'is sent both as a value and with keys in brackets',
    unindexed: 'has rows that cannot be told apart; put an index in the empty brackets',
  },
  too_small: {
    default: 'must be at least {min}',
    exclusive: 'must be greater than {min}',
    characters: 'must have at least {min|character|characters}',
    items: 'must have at least {min|item|items}',
    date: 'must not be before {min}',
    blank: 'must not be blank',
  },
  too_big: {
    default: 'must be at most {max}',
    exclusive: 'must be less than {max}',
    characters: 'must have at most {max|character|characters}',
    items: 'must have at most {max|item|items}',
    date: 'must not be after {max}',
    bytes: 'must be at most {max|byte|bytes}',
    digits: 'must have at most {max|digit|digits} in its whole part',
    colliding: 'has too many numbers with the same hash',
    exponents: 'must have no exponent, since those before it stand for {max} digits already',
    decimals: 'must have at most {max|decimal place|decimal places}',
  },
  format: {
    default: 'must be in {format} format',
    email: 'must be an email address',
    url: 'must be an absolute URL ({protocols})',
    uuid: 'must be a UUID',
    date: 'must be a real date, written as {expected}',
    time: 'must be a real time, written as {expected}',
    'date-time': 'must be a real date and time, written as {expected}',
    unix: 'must be a Unix time in {unit}',
    json: 'must be valid JSON',
    printable: 'must not have control characters or broken characters',
    mime: 'must be a file of type {types}',
  },
  pattern: { default: 'must match the pattern {pattern}' },
  enum: { default: 'must be one of: {values}', literal: 'must be {values}' },
  multiple_of: { default: 'must be a multiple of {step}' },
  duplicate: {
    default: 'must not have duplicates; the item at index {index} repeats an earlier one',
  },
  union: { default: 'does not fit any of the allowed forms' },
  too_deep: { default: 'is nested more than {max|level|levels} deep' },
  custom: { default: 'is not valid' },
};

/** Another language has every phrase that English has. */
export type Translation = typeof phrases;

/** The built-in messages. */
export const en = catalogueOf(phrases);
