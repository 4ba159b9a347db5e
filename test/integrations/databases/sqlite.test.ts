import assert from 'node:assert/strict';
import { DatabaseSync } from 'node:sqlite';
import { beforeEach, test } from 'node:test';
import { Struct, t, type Row } from 'structgate';
import { assertSent, post, validate } from './endpoint.ts';

const db = new DatabaseSync(':memory:');

beforeEach(() =>
  db.exec(`
    drop table if exists tasks;
    create table tasks (
      id integer primary key,
      cost text not null,
      done integer not null,
      urgent integer not null default false,
      dueOn text not null,
      startOn text not null,
      remindAt text not null,
      createdAt text not null default (datetime('2024-01-02T05:04:05+02:00')),
      note text,
      pin text not null,
      risk text not null default 'low'
    ) strict;
  `),
);

const taskFields = {
  id: t.bigint(),
  cost: t.decimal(20, 2),
  done: t.boolean(),
  dueOn: t.string().isoDate(),
  startOn: t.date(),
  remindAt: t.datetime(),
  note: t.string().optional(),
  pin: t.string().secret(),
};
class NewTask extends Struct(taskFields) {}
class Task extends Struct({ ...taskFields, urgent: t.boolean(), createdAt: t.datetime() }) {}

const TASK = {
  id: '7',
  cost: '123456789012345678.90',
  done: true,
  dueOn: '2024-01-15',
  startOn: '2024-01-10',
  remindAt: '2024-01-02T03:04:05.678Z',
};
const NEW_TASK = { ...TASK, pin: '1234' };
const SENT_TASK = { ...TASK, urgent: false, createdAt: '2024-01-02T03:04:05.000Z' };

const insertTask = (readBigInts = false) =>
  validate(NewTask, { responses: { 201: Task } }).handle(({ body }) => {
    const insert = db.prepare(`
      insert into tasks (id, cost, done, dueOn, startOn, remindAt, note, pin)
      values (:id, :cost, :done, :dueOn, :startOn, :remindAt, :note, :pin) returning *`);
    insert.setReadBigInts(readBigInts);
    // SQLite has no booleans and no dates.
    const row: unknown = insert.get({
      ...body.toObject(),
      done: Number(body.done),
      startOn: body.startOn.toISOString().slice(0, 10),
      remindAt: body.remindAt.toISOString(),
    });
    // node:sqlite does not know a row's columns.
    return row as Row<typeof Task>;
  });

test('node:sqlite stores a task', async () => {
  await post(insertTask(), NEW_TASK);
  assert.deepEqual(
    { ...db.prepare('select * from tasks').get() },
    {
      ...NEW_TASK,
      id: 7,
      done: 1,
      urgent: 0,
      createdAt: '2024-01-02 03:04:05',
      note: null,
      risk: 'low',
    },
  );
});

test("node:sqlite's row is sent", async () => {
  assertSent(await post(insertTask(), NEW_TASK), SENT_TASK);
});

test("node:sqlite's row is sent when all its integers are bigints", async () => {
  const id = '9007199254740993';
  assertSent(await post(insertTask(true), { ...NEW_TASK, id }), { ...SENT_TASK, id });
});

test("node:sqlite's count is sent, as a number or a bigint", async () => {
  await post(insertTask(), NEW_TASK);
  const select = db.prepare('select count(*) as count from tasks');
  const endpoint = validate({}, { responses: { 200: { count: t.int() } } }).handle(
    () => select.get() as { count: number },
  );
  for (const readBigInts of [false, true]) {
    select.setReadBigInts(readBigInts);
    assertSent(await post(endpoint), { count: 1 });
  }
});
