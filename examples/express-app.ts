import express from 'express';
import { docs, problemHandler, validate } from 'structgate/express';
import { Account, info, registerOperation, RegisterRequest, Tracing } from './structs';

export const app = express();

app.use(docs(app, { info }));
app.use(validate({ headers: Tracing }));

app.post('/register', validate(RegisterRequest, { openapi: registerOperation }), (req, res) => {
  const { fullName, domain } = req.dto.body;
  res.status(201).json(new Account({ name: fullName, domain }));
});

app.use(problemHandler());
