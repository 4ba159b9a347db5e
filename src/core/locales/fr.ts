import { catalogueOf } from '../issues/phrases';
import type { Translation } from './en';

const phrases: Translation = {
  required: { default: 'est obligatoire', keys: 'doit contenir l’un de : {keys}' },
  type: {
    default: 'doit être de type {expected}',
    string: 'doit être une chaîne de caractères',
    integer: 'doit être un nombre entier',
    number: 'doit être un nombre',
    decimal: 'doit être un nombre décimal',
    boolean: 'doit valoir true ou false',
    array: 'doit être une liste',
    object: 'doit être un objet',
    file: 'doit être un fichier téléversé',
    repeated: 'doit être envoyé une seule fois, et non en liste',
    blank: 'ne doit pas être vide',
    comma: 'doit être un nombre sans virgule ; le séparateur décimal est le point',
    unsafe: 'doit être un entier entre -9007199254740991 et 9007199254740991',
    inexact: 'a plus de chiffres que n’en garde un nombre JSON ; envoyez-le en chaîne',
  },
  unknown_key: {
    default: 'n’est pas un champ connu',
    suggestion: 'n’est pas un champ connu ; vouliez-vous dire {suggestion} ?',
  },
  conflict: {
    default: 'est envoyé sous plusieurs graphies',
    repeated: 'est envoyé plus d’une fois',
    keys: 'ne doit contenir qu’un seul de : {keys}',
    mixed: 'est envoyé à la fois comme valeur et avec des clés entre crochets',
    unindexed: 'a des lignes impossibles à distinguer ; mettez un indice dans les crochets vides',
  },
  too_small: {
    default: 'doit valoir au moins {min}',
    exclusive: 'doit être supérieur à {min}',
    characters: 'doit avoir au moins {min|caractère|caractères}',
    items: 'doit avoir au moins {min|élément|éléments}',
    date: 'ne doit pas être antérieur à {min}',
    blank: 'ne doit pas être vide',
  },
  too_big: {
    default: 'doit valoir au plus {max}',
    exclusive: 'doit être inférieur à {max}',
    characters: 'doit avoir au plus {max|caractère|caractères}',
    items: 'doit avoir au plus {max|élément|éléments}',
    date: 'ne doit pas être postérieur à {max}',
    bytes: 'doit faire au plus {max|octet|octets}',
    digits: 'doit avoir au plus {max|chiffre|chiffres} dans sa partie entière',
    colliding: 'contient trop de nombres ayant le même hachage',
    exponents: 'ne doit pas avoir d’exposant, car les précédents représentent déjà {max} chiffres',
    decimals: 'doit avoir au plus {max|décimale|décimales}',
  },
  format: {
    default: 'doit être au format {format}',
    email: 'doit être une adresse e-mail',
    url: 'doit être une URL absolue ({protocols})',
    uuid: 'doit être un UUID',
    date: 'doit être une date réelle de la forme {expected}',
    time: 'doit être une heure réelle de la forme {expected}',
    'date-time': 'doit être une date et une heure réelles de la forme {expected}',
    unix: 'doit être un temps Unix ({unit})',
    json: 'doit être du JSON valide',
    printable: 'ne doit contenir ni caractères de contrôle ni caractères corrompus',
    mime: 'doit être un fichier de type {types}',
  },
  pattern: { default: 'doit correspondre au motif {pattern}' },
  enum: { default: 'doit valoir l’une de ces valeurs : {values}', literal: 'doit valoir {values}' },
  multiple_of: { default: 'doit être un multiple de {step}' },
  duplicate: {
    default: 'ne doit pas avoir de doublons ; l’élément d’indice {index} en répète un autre',
  },
  union: { default: 'ne correspond à aucune des formes permises' },
  too_deep: { default: 'est imbriqué sur plus de {max|niveau|niveaux}' },
  custom: { default: 'n’est pas valide' },
};

/** The messages in French, machine-written. */
export const fr = catalogueOf(phrases);
