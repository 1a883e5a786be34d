import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';

/** Where the build puts the console, beside the compiled server. */
const BUILT = join(__dirname, '../../../../console');

const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
};

/** Every address under /console gets the one page, which shows that view. It holds no data, so it needs no token. */
export async function serveConsole(fastify: FastifyInstance): Promise<void> {
  await fastify.register(async (scope) => {
    scope.addHook('onRequest', (_, reply, done) => {
      void reply.headers(HEADERS);
      done();
    });
    await scope.register(fastifyStatic, {
      root: join(BUILT, 'assets'),
      prefix: '/console/assets/',
      immutable: true,
      maxAge: '365d',
    });
    scope.get('/console/*', (_, reply) => reply.sendFile('index.html', BUILT, { immutable: false, maxAge: 0 }));
    for (const path of ['/', '/console']) scope.get(path, (_, reply) => reply.redirect('/console/'));
  });
}
