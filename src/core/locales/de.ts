import { catalogueOf } from '../issues/phrases';
import type { Translation } from './en';

const phrases: Translation = {
  required: { default: 'ist erforderlich', keys: 'muss eines davon enthalten: {keys}' },
  type: {
    default: 'muss vom Typ {expected} sein',
    string: 'muss eine Zeichenkette sein',
    integer: 'muss eine ganze Zahl sein',
    number: 'muss eine Zahl sein',
    decimal: 'muss eine Dezimalzahl sein',
    boolean: 'muss true oder false sein',
    array: 'muss eine Liste sein',
    object: 'muss ein Objekt sein',
    file: 'muss eine hochgeladene Datei sein',
    repeated: 'darf nur einmal und nicht als Liste gesendet werden',
    blank: 'darf nicht leer sein',
    comma: 'muss eine Zahl ohne Komma sein; das Dezimalzeichen ist der Punkt',
    unsafe: 'muss eine ganze Zahl zwischen -9007199254740991 und 9007199254740991 sein',
    inexact: 'hat mehr Stellen, als eine JSON-Zahl fasst; bitte als Zeichenkette senden',
  },
  unknown_key: {
    default: 'ist kein bekanntes Feld',
    suggestion: 'ist kein bekanntes Feld; war {suggestion} gemeint?',
  },
  conflict: {
    default: 'wurde in mehr als einer Schreibweise gesendet',
    repeated: 'wurde mehr als einmal gesendet',
    keys: 'darf nur eines davon enthalten: {keys}',
    mixed: 'wurde als Wert und zugleich mit Schlüsseln in Klammern gesendet',
    unindexed:
      'hat Zeilen, die sich nicht trennen lassen; die leeren Klammern brauchen einen Index',
  },
  too_small: {
    default: 'muss mindestens {min} sein',
    exclusive: 'muss größer als {min} sein',
    characters: 'muss mindestens {min} Zeichen haben',
    items: 'muss mindestens {min|Eintrag|Einträge} haben',
    date: 'darf nicht vor {min} liegen',
    blank: 'darf nicht leer sein',
  },
  too_big: {
    default: 'darf höchstens {max} sein',
    exclusive: 'muss kleiner als {max} sein',
    characters: 'darf höchstens {max} Zeichen haben',
    items: 'darf höchstens {max|Eintrag|Einträge} haben',
    date: 'darf nicht nach {max} liegen',
    bytes: 'darf höchstens {max} Byte groß sein',
    digits: 'darf höchstens {max|Vorkommastelle|Vorkommastellen} haben',
    colliding: 'enthält zu viele Zahlen mit demselben Hashwert',
    exponents: 'darf keinen Exponenten haben, da die vorigen schon für {max} Ziffern stehen',
    decimals: 'darf höchstens {max|Nachkommastelle|Nachkommastellen} haben',
  },
  format: {
    default: 'muss das Format {format} haben',
    email: 'muss eine E-Mail-Adresse sein',
    url: 'muss eine absolute URL sein ({protocols})',
    uuid: 'muss eine UUID sein',
    date: 'muss ein gültiges Datum der Form {expected} sein',
    time: 'muss eine gültige Uhrzeit der Form {expected} sein',
    'date-time': 'muss ein gültiger Zeitpunkt der Form {expected} sein',
    unix: 'muss eine Unix-Zeit sein ({unit})',
    json: 'muss gültiges JSON sein',
    printable: 'darf keine Steuerzeichen und keine defekten Zeichen enthalten',
    mime: 'muss eine Datei vom Typ {types} sein',
  },
  pattern: { default: 'muss dem Muster {pattern} entsprechen' },
  enum: { default: 'muss einer dieser Werte sein: {values}', literal: 'muss {values} sein' },
  multiple_of: { default: 'muss ein Vielfaches von {step} sein' },
  duplicate: {
    default:
      'darf nichts doppelt enthalten; der Eintrag an Index {index} wiederholt einen früheren',
  },
  union: { default: 'passt zu keiner der erlaubten Formen' },
  too_deep: { default: 'ist tiefer als {max|Ebene|Ebenen} verschachtelt' },
  custom: { default: 'ist ungültig' },
};

/** The messages in German, machine-written. */
export const de = catalogueOf(phrases);
