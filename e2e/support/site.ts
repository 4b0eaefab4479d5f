import { once } from 'node:events';
import { createServer } from 'node:http';

/** A web site on loopback that answers every path with `html`, and lists the paths it was asked. */
export async function startSite(html = 'A page') {
  const visits = [];
  const server = createServer((request, response) => {
    visits.push(request.url);
    response.writeHead(200, { 'content-type': 'text/html', 'access-control-allow-origin': '*' });
    response.end(html);
  });
  server.on('upgrade', (request, socket) => {
    visits.push(request.url);
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, visits };
}
