module.exports = () => globalThis.tearDownTestPostgres();
