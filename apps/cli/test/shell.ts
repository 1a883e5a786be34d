import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { scratchFolder } from '../../../libs/books/test/files';

export const BIN = resolve('apps/cli/bin/plumbline.js');

const running = new Set();
afterAll(() => Promise.all([...running].map((command) => command.stop('SIGTERM'))));

/** The built `plumbline`, on a data folder of its own. */
export class Shell {
  constructor(
    readonly folder = scratchFolder(),
    readonly env: NodeJS.ProcessEnv = {},
  ) {}

  with(env) {
    return new Shell(this.folder, { ...this.env, ...env });
  }

  file(...names) {
    return join(this.folder, ...names);
  }

  start(...args) {
    const child = spawn(process.execPath, [BIN, ...args], {
      env: { PATH: process.env.PATH, PLUMBLINE_DATA: this.folder, ...this.env },
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    const ended = once(child, 'close').then(([status]) => {
      running.delete(command);
      return { status, ...output };
    });
    const command = { child, output, ended, stop: (signal) => (child.kill(signal), ended) };
    running.add(command);
    return command;
  }

  run(...args) {
    return this.start(...args).ended;
  }

  /** Standard output of a command that must succeed. */
  async out(...args) {
    const { status, stdout, stderr } = await this.run(...args);
    if (status !== 0) throw new Error(`plumbline ${args.join(' ')} ended with ${status}: ${stderr}`);
    return stdout;
  }

  async serve(...args) {
    const server = this.start(...(args.length > 0 ? args : ['serve']), '--port', '0');
    while (!/bearer token|its metrics/.test(server.output.stderr)) {
      const ended = await Promise.race([server.ended, once(server.child.stderr, 'data').then(() => undefined)]);
      if (ended) throw new Error(`The server ended: ${ended.stderr}`);
    }
    return { ...server, url: /(?:serving|metrics) at (http:[^ ]+?:\d+)/.exec(server.output.stderr)[1] };
  }
}

export const linesOf = (text) => text.trim().split(/\r?\n/);
export const firstColumns = (text, count) => linesOf(text).map((line) => line.split(',').slice(0, count).join(','));
