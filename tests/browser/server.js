import { once } from 'node:events';
import { createServer } from 'node:http';

/** Runs `use` with the address of a static host on this machine, which has only this page. */
export async function withServer(page, use, headers = {}) {
  const server = createServer((request, response) => {
    response.writeHead(200, { 'content-type': 'text/html', ...headers });
    response.end(typeof page === 'function' ? page(request.url) : page);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    await use(`http://127.0.0.1:${server.address().port}/index.html`);
  } finally {
    server.close().closeAllConnections();
  }
}
