// A run that fails must fail again. Set TEST_SEED to try other cases.
require('fast-check').configureGlobal({ seed: Number(process.env.TEST_SEED ?? 1) });
