import { Struct, t } from 'structgate';

export class RegisterRequest extends Struct(
  {
    email: t.string().trim().lowercase().email().example('ada@example.com'),
    password: t.string().min(8).max(50).secret(),
    fullName: t.string().min(1).alias('full_name'),
    age: t.int().min(13).max(120).nullable().default(null),
  },
  { strict: true },
) {
  get domain(): string {
    return this.email.slice(this.email.indexOf('@') + 1);
  }
}

export class Account extends Struct({ name: t.string(), domain: t.string() }) {}

/** Headers that every route may be sent. */
export class Tracing extends Struct({
  requestId: t.string().uuid().alias('X-Request-Id').optional(),
}) {}

export const info = {
  title: 'Accounts',
  version: '1.0.0',
  license: { name: 'MIT', identifier: 'MIT' },
};

export const registerOperation = {
  operationId: 'register',
  summary: 'Create an account',
  security: [],
  responses: { 201: Account },
};
