import { app as Express } from './express-app';
import { app as Koa } from './koa-app';
import { registrations } from './registrations';
import { tour } from './tour';

void tour({ Express, Koa }, registrations);
