import { audit as auditExpress } from 'structgate/express';
import { audit as auditKoa } from 'structgate/koa';
import { app as Express } from './express-app';
import { app as Koa } from './koa-app';
import { registrations } from './registrations';
import { rejectFindings, tour } from './tour';

rejectFindings([...auditExpress(Express), ...auditKoa(Koa)]);
void tour({ Express, Koa }, registrations);
