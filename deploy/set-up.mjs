// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` need nothing before them.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const NEST = 'node_modules/@nestjs/cli/bin/nest.js';
const VITE = 'node_modules/vite/bin/vite.js';
const BUILD_STAMP = 'dist/.sources';

function run(command, args) {
  // An installation from git passes its own settings down, and those would send this one to the wrong place.
  const inherited = /^npm_config_(global|location|prefix|omit|production|dry_run|local_prefix)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  // Standard output is kept clean for whatever runs next: `npm pack` prints its file's name there.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], env });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const manifest = join('node_modules', name, 'package.json');
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  });
}

function sourcesDigest() {
  const files = ['apps', 'libs', 'docs/examples']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => /\.(tsx?|json|css|html|svg|mjs)$/.test(path) && !/\.(spec|d)\.ts$|[\\/]test[\\/]/.test(path));
  const hash = createHash('sha256');
  for (const path of [...files.sort(), 'package.json', 'tsconfig.json', 'tsconfig.base.json']) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

/**
 * To prepare a global installation from git, npm links its temporary clone into the package's place by mistake, then
 * unpacks through that link and deletes the clone. An empty folder there lets the installation finish. The one bundled
 * dependency in package.json belongs to this: it makes npm unpack the package before its dependencies, not among them.
 */
function undoLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isFromGit, npm_config_global: isGlobal, npm_config_global_prefix: prefix } = process.env;
  if (!isFromGit || isGlobal !== 'true' || !prefix) return;
  const place = join(prefix, 'lib', 'node_modules', 'plumbline');
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(place) !== process.cwd()) return;
  unlinkSync(place);
  mkdirSync(place, { recursive: true });
}

undoLinkToTemporaryClone();

if (!isInstalled()) {
  console.error('Installing the dependencies…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}

const digest = sourcesDigest();
if (!existsSync(BUILD_STAMP) || readFileSync(BUILD_STAMP, 'utf8') !== digest) {
  console.error('Building…');
  run(process.execPath, [NEST, 'build']);
  run(process.execPath, [VITE, 'build', 'apps/console']);
  writeFileSync(BUILD_STAMP, digest);
}
