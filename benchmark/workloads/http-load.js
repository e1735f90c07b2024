// The load for the route rows, in a process of its own. It speaks HTTP over bare sockets, so that it costs less than the
// server does. For each message, it sends that many requests, checks every answer, and replies.
const { once } = require('node:events');
const { connect } = require('node:net');
const { check } = require('../harness/measure');
const { range } = require('./graphs');

const CONNECTIONS = 50;

/** Sends requests one after another for as long as `takeOne` allows. */
function askAs(user, socket, takeOne) {
  const request = `GET /greeting HTTP/1.1\r\nHost: localhost\r\nX-User: ${user}\r\n\r\n`;
  const expected = `\r\n\r\n${JSON.stringify({ greeting: `Hello, ${user}` })}`;
  return new Promise((resolve) => {
    let answer = '';
    const next = () => (takeOne() ? socket.write(request) : resolve(socket.removeAllListeners('data')));
    socket.on('data', (chunk) => {
      answer += chunk;
      if (!answer.endsWith('}')) return;
      check(answer.startsWith('HTTP/1.1 200') && answer.endsWith(expected), `a greeting for ${user}`);
      answer = '';
      next();
    });
    next();
  });
}

const sockets = range(CONNECTIONS).map(() => connect(Number(process.argv[2]), '127.0.0.1').setEncoding('latin1'));
const connected = Promise.all(sockets.map((socket) => once(socket, 'connect')));

process.on('message', async (requests) => {
  await connected;
  await Promise.all(sockets.map((socket, index) => askAs(`user${index}`, socket, () => requests-- > 0)));
  process.send('done');
});
process.on('disconnect', () => process.exit());
