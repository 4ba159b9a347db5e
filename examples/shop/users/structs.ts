import { Struct, t } from 'structgate';
import { ROLES } from '../database/tables.ts';

export class Credentials extends Struct({
  email: t.string().trim().lowercase().email().example('ada@example.com'),
  password: t.string().max(200).secret(),
}) {}

// It has no `role`, so a client cannot make itself an admin.
export class Signup extends Credentials.extend({ password: Credentials.fields.password.min(8) }) {}

// The row's `passwordHash` is not declared here, so it is never sent.
export class User extends Struct({
  id: t.bigint(),
  email: t.string(),
  role: t.enum(ROLES).named('Role'),
  createdAt: t.datetime(),
}) {}

// `token` is not `secret()`, because this response has to send it.
export class Session extends Struct({ token: t.string(), expiresAt: t.datetime() }) {}
