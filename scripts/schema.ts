import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lexicographicSortSchema, printSchema } from 'graphql';
import { apiSchema } from '../src/api/schema';
import { packageRoot } from '../src/runtime/package';

const path = join(packageRoot, 'schema.graphql');
const current = `${printSchema(lexicographicSortSchema(apiSchema()))}\n`;

if (!process.argv.includes('--check')) writeFileSync(path, current);
else if (readFileSync(path, 'utf8') !== current) {
  console.error('schema.graphql is out of date. Run: npm run schema');
  process.exitCode = 1;
}
