import { createValidate } from 'structgate/express';

/** Every route imports this one: unknown keys are rejected, and only declared fields are sent. */
export const validate = createValidate({ strict: true, strictResponses: true });

/** Tells `audit` and the API docs that a route needs no sign-in. */
export const PUBLIC = { security: [] };
