import { PGlite } from '@electric-sql/pglite';
import { bigint, integer, jsonb, numeric, pgTable, serial, text } from 'drizzle-orm/pg-core';
import { drizzle, type PgliteDatabase } from 'drizzle-orm/pglite';

export const products = pgTable('products', {
  id: serial().primaryKey(),
  name: text().notNull().unique(),
  category: text({ enum: ['books', 'tools'] }).notNull(),
  price: numeric({ precision: 8, scale: 2 }).notNull(),
  note: text(),
  parcel: jsonb()
    .$type<{ grams: number; fragile: boolean }>()
    .notNull()
    .default({ grams: 500, fragile: false }),
  stock: integer().notNull().default(20),
  /** The file's name in the folder of pictures. */
  picture: text(),
  /** What the shop pays. No response declares it, so it never goes out. */
  cost: numeric({ precision: 8, scale: 2 }),
});

export const payments = pgTable('payments', {
  id: bigint({ mode: 'bigint' }).primaryKey(),
  amount: numeric({ precision: 8, scale: 2 }).notNull(),
});

export type Database = PgliteDatabase & { $client: PGlite };

/** PostgreSQL, embedded and in memory, with three products. */
export async function openDatabase(): Promise<Database> {
  const db = drizzle(new PGlite());
  await db.execute(`create table products (
    id serial primary key, name text not null unique, category text not null,
    price numeric(8, 2) not null, note text,
    parcel jsonb not null default '{"grams":500,"fragile":false}',
    stock integer not null default 20, picture text, cost numeric(8, 2))`);
  await db.execute('create table payments (id bigint primary key, amount numeric(8, 2) not null)');
  await db.insert(products).values([
    { name: 'Atlas', category: 'books', price: '30.00', cost: '18.00' },
    {
      name: 'Hammer',
      category: 'tools',
      price: '12.50',
      cost: '7.10',
      note: 'Steel',
      parcel: { grams: 900, fragile: true },
    },
    { name: 'Saw', category: 'tools', price: '19.99', cost: '11.00' },
  ]);
  return db;
}
