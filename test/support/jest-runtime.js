const { createRequire, isBuiltin } = require('node:module');
const { dirname, join, sep } = require('node:path');
const { default: Runtime } = require('jest-runtime');
const { setGlobal } = require('jest-util');

const PRODUCT = ['src', 'workers'].map((folder) => join(__dirname, '../..', folder, sep));
/** The sandbox has its own, whose instances the product would not know. */
const SHARED_CLASSES = { Date, Error, Map, Set };
/** Jest's own, and one that takes a test's plain objects for something else unless it shares their `Object`. */
const SANDBOXED_PACKAGES = /^(@jest|write-excel-file)\//;
const sourceMaps = new Map();

/**
 * Jest loads every module afresh for each test file, in a sandbox where code runs slowly, and the service has nearly
 * 3,000. This leaves the product and its packages to Node, which loads them once in each worker. Only the tests are
 * sandboxed, so `jest.mock` cannot reach the product. With `--coverage` the product is sandboxed too.
 */
module.exports = class extends Runtime {
  #measuresCoverage;

  constructor(...args) {
    super(...args);
    const [, environment, , transformer, , { collectCoverage }] = args;
    this.#measuresCoverage = collectCoverage;
    for (const [name, value] of Object.entries(SHARED_CLASSES)) setGlobal(environment.global, name, value, 'retain');
    for (const [file, map] of sourceMaps) this.getSourceMaps().set(file, map);
    require.extensions['.ts'] = (loaded, file) => {
      const { code, sourceMapPath } = transformer.transform(file, { instrument: false });
      for (const maps of [sourceMaps, this.getSourceMaps()]) maps.set(file, sourceMapPath);
      loaded._compile(code, file);
    };
  }

  requireModuleOrMock(from, name) {
    return this.#isLeftToNode(from, name) ? createRequire(from)(name) : super.requireModuleOrMock(from, name);
  }

  #isLeftToNode(from, name) {
    if (!name.startsWith('.')) return !isBuiltin(name) && !SANDBOXED_PACKAGES.test(name);
    const path = join(dirname(from), name, sep);
    return !this.#measuresCoverage && PRODUCT.some((folder) => path.startsWith(folder));
  }
};
