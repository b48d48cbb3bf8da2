/** Each layer, and the layers that it may import. */
const LAYERS = {
  'src/domain': [],
  'src/runtime': [],
  'src/files': ['src/domain', 'src/runtime'],
  'src/store': ['src/domain', 'src/runtime'],
  'src/services': ['src/domain', 'src/runtime', 'src/files', 'src/store'],
  'src/api': ['src/domain', 'src/runtime', 'src/files', 'src/store', 'src/services'],
  workers: ['src/domain', 'src/runtime', 'src/services'],
  web: [],
};

module.exports = {
  forbidden: [
    ...Object.entries(LAYERS).map(([layer, allowed]) => ({
      name: `${layer.replace('src/', '')}-imports-one-way`,
      severity: 'error',
      from: { path: `^${layer}/` },
      to: { path: '^(src|workers|web|bench|scripts|test)/', pathNot: [layer, ...allowed].map((path) => `^${path}/`) },
    })),
    {
      name: 'domain-is-pure',
      severity: 'error',
      from: { path: '^src/domain/' },
      to: { pathNot: ['^src/domain/', 'node_modules/(decimal\\.js|zod)/'] },
    },
    {
      name: 'no-circles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
