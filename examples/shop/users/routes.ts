import { Router } from 'express';
import { Problem, problem } from 'structgate';
import { PUBLIC, validate } from '../validate.ts';
import { createUser, findByCredentials } from './accounts.ts';
import { createSession, signedIn } from './sessions.ts';
import { Credentials, Session, Signup, User } from './structs.ts';

export const userRoutes = Router();

userRoutes.post(
  '/users',
  validate(Signup, {
    responses: { 201: User, 409: Problem },
    openapi: { ...PUBLIC, operationId: 'signUp', summary: 'Create an account' },
  }).handle(async ({ body }) => {
    const user = await createUser({ ...body.toObject(), role: 'customer' });
    if (user) return user;
    throw problem(409, 'This address has an account.', {
      errors: [{ field: 'email', message: 'is taken' }],
    });
  }),
);

userRoutes.post(
  '/sessions',
  validate(Credentials, {
    responses: { 201: Session, 401: Problem },
    openapi: { ...PUBLIC, operationId: 'signIn', summary: 'Get a token' },
  }).handle(async ({ body }) => {
    const user = await findByCredentials(body);
    if (!user) {
      throw problem(401, 'The address or the password is wrong.', {
        headers: { 'WWW-Authenticate': 'Bearer' }, // HTTP requires it in a 401
      });
    }
    return createSession(user.id);
  }),
);

userRoutes.get(
  '/me',
  validate(
    { auth: signedIn },
    {
      responses: { 200: User },
      openapi: { operationId: 'getMe', summary: 'Show the signed-in user' },
    },
  ).handle(({ auth: user }) => user),
);
