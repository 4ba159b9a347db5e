import { db } from './client.ts';
import { products } from './tables.ts';

/** Creates the tables, and three products. A real app runs its migrations here. */
export async function setUpDatabase(): Promise<void> {
  await db.$client.exec(`
    create table users (
      id bigserial primary key, email text not null unique, password_hash text not null,
      role text not null, created_at timestamptz not null default now());
    create table sessions (
      token_hash text primary key, user_id bigint not null references users,
      expires_at timestamptz not null);
    create table products (
      id serial primary key, name text not null, category text not null,
      price numeric(8, 2) not null, cost numeric(8, 2) not null, stock integer not null,
      note text, has_picture boolean not null default false);
    create table orders (
      id serial primary key, user_id bigint not null references users,
      product_id integer not null references products, quantity integer not null,
      total numeric(10, 2) not null, created_at timestamptz not null default now());`);

  await db.insert(products).values([
    { name: 'Atlas', category: 'books', price: '30.00', cost: '18.00', stock: 20 },
    { name: 'Hammer', category: 'tools', price: '12.50', cost: '7.10', stock: 20, note: 'Steel' },
    { name: 'Saw', category: 'tools', price: '19.99', cost: '11.00', stock: 20 },
  ]);
}
