import { audit as auditExpress } from 'structgate/express';
import { audit as auditKoa } from 'structgate/koa';
import { app as Express } from './express-app';
import { app as Koa } from './koa-app';
import { registrations } from './registrations';
import { shopVisit } from './shop-visit';
import { app as Shop } from './shop/app';
import { db } from './shop/database/client';
import { setUpDatabase } from './shop/database/set-up';
import { rejectFindings, tour } from './tour';

async function start(): Promise<void> {
  rejectFindings([...auditExpress(Express), ...auditKoa(Koa)]);
  await tour({ Express, Koa }, registrations);

  await setUpDatabase();
  await tour({ Shop }, shopVisit);
  await db.$client.close();
  console.log('`npm run shop` keeps the shop running, with its API docs.');
}

void start();
