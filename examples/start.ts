import { audit as auditExpress } from 'structgate/express';
import { audit as auditKoa } from 'structgate/koa';
import { app as Express } from './express-app';
import { app as Koa } from './koa-app';
import { registrations } from './registrations';
import { refuseFindings, tour } from './tour';

refuseFindings([...auditExpress(Express), ...auditKoa(Koa)]);
void tour({ Express, Koa }, registrations);
