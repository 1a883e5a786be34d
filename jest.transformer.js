const { createHash } = require('node:crypto');
const { version } = require('typescript/package.json');
const { compilerOptions } = require('./tsconfig.base.json');

const options = { ...compilerOptions, inlineSourceMap: true, inlineSources: true };

// Compiles each file by itself, with the build's options. Jest caches the result for all the suites, and TypeScript is
// loaded only for a file that is not cached: it would slow every garbage collection in the worker.
module.exports = {
  getCacheKey: (source, path, { instrument }) =>
    createHash('sha256')
      .update(JSON.stringify([version, options, path, instrument, source]))
      .digest('hex')
      .slice(0, 32),
  process: (source, fileName) => ({
    code: require('typescript').transpileModule(source, { fileName, compilerOptions: options }).outputText,
  }),
};
