// The fault run is a plain program, so that it prints as it goes and can stop its servers at a signal.
const { transformFileSync } = require('@swc/core');
const { transform } = require('../../jest.config');

const [[, options]] = Object.values(transform);
require.extensions['.ts'] = (loaded, file) => loaded._compile(transformFileSync(file, options).code, file);
require('./command');
