const { fstatSync, statSync } = require('node:fs');

// Preloaded into `plumbline`. It takes the file SCREEN for a terminal, and a pipe or another file for what it is.
const screen = statSync(process.env.SCREEN);
for (const stream of [process.stdout, process.stderr]) {
  const { dev, ino } = fstatSync(stream.fd);
  stream.isTTY = dev === screen.dev && ino === screen.ino;
}
