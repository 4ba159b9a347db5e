import { Router } from 'express';
import { Problem, problem } from 'structgate';
import { PUBLIC, validate } from '../validate';
import { createUser, findByCredentials } from './accounts';
import { createSession, signedIn } from './sessions';
import { Credentials, Session, Signup, User } from './structs';

export const userRoutes = Router();

userRoutes.post(
  '/users',
  validate(Signup, { responses: { 201: User, 409: Problem }, openapi: PUBLIC }).handle(
    async ({ body }) => {
      const user = await createUser({ ...body.toObject(), role: 'customer' });
      if (user) return user;
      throw problem(409, 'This address has an account.', {
        errors: [{ field: 'email', message: 'is taken' }],
      });
    },
  ),
);

userRoutes.post(
  '/sessions',
  validate(Credentials, { responses: { 201: Session, 401: Problem }, openapi: PUBLIC }).handle(
    async ({ body }) => {
      const user = await findByCredentials(body);
      if (!user) {
        throw problem(401, 'The address or the password is wrong.', {
          headers: { 'WWW-Authenticate': 'Bearer' }, // HTTP requires it in a 401
        });
      }
      return createSession(user.id);
    },
  ),
);

userRoutes.get(
  '/me',
  validate({ auth: signedIn }, { responses: { 200: User } }).handle(({ auth: user }) => user),
);
