import {
  bigint,
  bigserial,
  boolean,
  integer,
  numeric,
  pgTable,
  serial,
  text,
  timestamp,
} from 'drizzle-orm/pg-core';

export const ROLES = ['customer', 'admin'] as const;
export const CATEGORIES = ['books', 'tools'] as const;

export const users = pgTable('users', {
  id: bigserial({ mode: 'bigint' }).primaryKey(),
  email: text().notNull().unique(),
  passwordHash: text('password_hash').notNull(),
  role: text({ enum: ROLES }).notNull(),
  createdAt: timestamp('created_at', { withTimezone: true }).notNull().defaultNow(),
});

export const sessions = pgTable('sessions', {
  tokenHash: text('token_hash').primaryKey(),
  userId: bigint('user_id', { mode: 'bigint' }).notNull(),
  expiresAt: timestamp('expires_at', { withTimezone: true }).notNull(),
});

export const products = pgTable('products', {
  id: serial().primaryKey(),
  name: text().notNull(),
  category: text({ enum: CATEGORIES }).notNull(),
  price: numeric({ precision: 8, scale: 2 }).notNull(),
  /** What the shop pays for it. */
  cost: numeric({ precision: 8, scale: 2 }).notNull(),
  stock: integer().notNull(),
  note: text(),
  hasPicture: boolean('has_picture').notNull().default(false),
});

export const orders = pgTable('orders', {
  id: serial().primaryKey(),
  userId: bigint('user_id', { mode: 'bigint' }).notNull(),
  productId: integer('product_id').notNull(),
  quantity: integer().notNull(),
  total: numeric({ precision: 10, scale: 2 }).notNull(),
  createdAt: timestamp('created_at', { withTimezone: true }).notNull().defaultNow(),
});
