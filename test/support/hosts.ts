import serverless from 'serverless-http';

/** Calls an app as API Gateway does. */
export async function viaLambda({ app }, headers = {}, body?) {
  const event = {
    version: '2.0',
    rawPath: '/',
    rawQueryString: '',
    headers,
    isBase64Encoded: true,
    body: body && Buffer.from(body).toString('base64'),
    requestContext: { http: { method: 'POST', sourceIp: '127.0.0.1' } },
  };
  const answer = await serverless(app)(event, {});
  return { status: answer.statusCode, text: answer.body };
}

/** What Google's functions-framework does before an app: it reads the stream, and keeps the bytes. */
export async function likeCloudFunctions(req) {
  req.rawBody = Buffer.concat(await req.toArray());
  req.body = req.headers['content-type'].includes('json') ? JSON.parse(req.rawBody) : req.rawBody;
  req._body = true;
}
