import { app as Express } from './express-app';
import { app as Koa } from './koa-app';
import { registrations } from './registrations';
import { listen } from './tour';

async function serve(): Promise<void> {
  for (const [name, app] of Object.entries({ Express, Koa })) {
    const { url } = await listen(app);
    console.log(`# ${name}, with its API docs at ${url}/docs`);
    for (const { path, body } of registrations) {
      console.log(
        `curl -i ${url}${path} -H 'Content-Type: application/json' -d '${JSON.stringify(body)}'`,
      );
    }
    console.log();
  }
  console.log('Press Ctrl+C to stop.');
}

void serve();
