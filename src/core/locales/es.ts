import { catalogueOf } from '../issues/phrases';
import type { Translation } from './en';

const phrases: Translation = {
  required: { default: 'es obligatorio', keys: 'debe tener uno de: {keys}' },
  type: {
    default: 'debe ser de tipo {expected}',
    string: 'debe ser una cadena de texto',
    integer: 'debe ser un número entero',
    number: 'debe ser un número',
    decimal: 'debe ser un número decimal',
    boolean: 'debe ser true o false',
    array: 'debe ser una lista',
    object: 'debe ser un objeto',
    file: 'debe ser un archivo subido',
    repeated: 'debe enviarse una sola vez, no repetido ni como lista',
    blank: 'no debe estar vacío',
    comma: 'debe ser un número sin coma; el separador decimal es el punto',
    unsafe: 'debe ser un entero entre -9007199254740991 y 9007199254740991',
    inexact: 'tiene más dígitos de los que conserva un número JSON; envíelo como cadena',
  },
  unknown_key: {
    default: 'no es un campo conocido',
    suggestion: 'no es un campo conocido; ¿quiso decir {suggestion}?',
  },
  conflict: {
    default: 'se envió escrito de más de una forma',
    repeated: 'se envió más de una vez',
    keys: 'debe tener solo uno de: {keys}',
    mixed: 'se envió como valor y también con claves entre corchetes',
    unindexed: 'tiene filas que no se distinguen; ponga un índice en los corchetes vacíos',
  },
  too_small: {
    default: 'debe ser como mínimo {min}',
    exclusive: 'debe ser mayor que {min}',
    characters: 'debe tener al menos {min|carácter|caracteres}',
    items: 'debe tener al menos {min|elemento|elementos}',
    date: 'no debe ser anterior a {min}',
    blank: 'no debe estar en blanco',
  },
  too_big: {
    default: 'debe ser como máximo {max}',
    exclusive: 'debe ser menor que {max}',
    characters: 'debe tener como máximo {max|carácter|caracteres}',
    items: 'debe tener como máximo {max|elemento|elementos}',
    date: 'no debe ser posterior a {max}',
    bytes: 'debe ocupar como máximo {max|byte|bytes}',
    digits: 'debe tener como máximo {max|dígito|dígitos} en su parte entera',
    colliding: 'tiene demasiados números con el mismo hash',
    exponents: 'no debe tener exponente, pues los anteriores ya representan {max} dígitos',
    decimals: 'debe tener como máximo {max|decimal|decimales}',
  },
  format: {
    default: 'debe tener el formato {format}',
    email: 'debe ser una dirección de correo electrónico',
    url: 'debe ser una URL absoluta ({protocols})',
    uuid: 'debe ser un UUID',
    date: 'debe ser una fecha real con la forma {expected}',
    time: 'debe ser una hora real con la forma {expected}',
    'date-time': 'debe ser una fecha y hora reales con la forma {expected}',
    unix: 'debe ser un tiempo Unix ({unit})',
    json: 'debe ser JSON válido',
    printable: 'no debe contener caracteres de control ni caracteres dañados',
    mime: 'debe ser un archivo de tipo {types}',
  },
  pattern: { default: 'debe coincidir con el patrón {pattern}' },
  enum: { default: 'debe ser uno de: {values}', literal: 'debe ser {values}' },
  multiple_of: { default: 'debe ser múltiplo de {step}' },
  duplicate: {
    default: 'no debe tener duplicados; el elemento del índice {index} repite uno anterior',
  },
  union: { default: 'no coincide con ninguna de las formas permitidas' },
  too_deep: { default: 'está anidado a más de {max|nivel|niveles}' },
  custom: { default: 'no es válido' },
};

/** The messages in Spanish, machine-written. */
export const es = catalogueOf(phrases);
