const { runInContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

const BUILT_INS = [
  ...[
    'Array',
    'Boolean',
    'Error',
    'Function',
    'JSON',
    'Map',
    'Math',
    'Number',
    'Object',
    'Promise',
    'Reflect',
    'RegExp',
  ],
  ...['Set', 'String', 'Symbol', 'WeakMap', 'Float64Array', 'Int32Array', 'Uint8Array', 'Buffer'],
  ...['isFinite', 'isNaN', 'parseFloat', 'parseInt'],
];

/**
 * Jest runs each spec in a `vm` context, where every use of a global such as `Math` is a call into Node's C++. As
 * constants of the context, the same objects are found as quickly as they are outside it.
 */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS.join(', ')} } = globalThis;`, this.getVmContext());
  }
};
