// Times one thing that is done with a DTO, and prints the nanoseconds for it.
import assert from 'node:assert/strict';
import fastJson from 'fast-json-stringify';
import * as structgate from '../dist/core/index.js';
import { structs } from './contenders/structgate.mjs';
import { time } from './timing.mjs';
import { log, poolOf, workloads } from './workloads.mjs';

const { operation, workload } = JSON.parse(process.argv[2]);
const { Register, Order, Log } = structs(true);
const Type = { register: Register, log: Log }[workload] ?? Order;
const texts = poolOf(workloads[workload] ?? log);
const data = texts.map((text) => JSON.parse(text));
const dtos = () => texts.map((text) => Type.parse(JSON.parse(text)));

/** As a database gives them: with a Date, and with columns that must not go out. */
const orderRows = () =>
  data.map((order) => ({
    ...order,
    placedAt: new Date(order.placedAt),
    revision: 1,
    items: order.items.map(({ sku, quantity, price }) => ({ sku, quantity, price, cost: 1 })),
  }));

const rows = Type === Log ? () => data.map((_, n) => log.make(n)) : orderRows;

/** A string that was built in pieces is joined when it is sent. */
const flat = (text) => (Number(text), text);

const isText = (result, index) => assert.equal(result, texts[index]);
const isDto = (result) => assert.ok(result instanceof Type && Object.isFrozen(result));

const OPERATIONS = {
  parse: () => [data, (input) => Type.parse(input), isDto],
  'JSON.stringify(data)': () => [data, (input) => flat(JSON.stringify(input)), isText],
  'JSON.stringify(dto)': () => [dtos(), (dto) => flat(JSON.stringify(dto)), isText],
  encode: () => [rows(), (row) => flat(structgate.encode(Type, row)), isText],
  'fast-json-stringify'() {
    const stringify = fastJson(Type.toJSONSchema({ io: 'output', target: 'draft-07' }));
    return [rows(), (row) => flat(stringify(row)), isText];
  },
  toObject: () => [
    dtos(),
    (dto) => dto.toObject(),
    (copy, index) => isText(JSON.stringify(copy), index),
  ],
  equals() {
    const others = dtos();
    return [dtos().map((dto, index) => [dto, others[index]]), ([a, b]) => a.equals(b), assert.ok];
  },
  new: () => [dtos().map((dto) => ({ ...dto })), (input) => new Type(input), isDto],
  with: () => [dtos(), (dto) => dto.with({ age: 30 }), (dto) => assert.equal(dto.age, 30)],
};

const [inputs, act, check] = OPERATIONS[operation]();
const { ns, results } = time(inputs, act);
results.forEach((result, index) => check(result, index));
console.log(JSON.stringify({ ns }));
