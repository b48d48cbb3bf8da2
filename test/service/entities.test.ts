import { startService } from '../support/service';

/** MikroORM's names for types, where PostgreSQL's catalogue has others. */
const TYPES = {
  int: 'int4',
  bigint: 'int8',
  bigserial: 'int8',
  boolean: 'bool',
  'double precision': 'float8',
  'text[]': '_text',
};

test('each entity has the columns, types and nullability of its migrated table', async () => {
  const { db } = (await startService({ workers: false })).app;
  const entities = Object.values(db.orm.getMetadata().getAll()).filter(
    ({ abstract, tableName }) => !abstract && tableName,
  );
  const declared = entities.flatMap(({ tableName, props }) =>
    props.map(({ fieldNames: [column], columnTypes: [type], nullable }) =>
      [tableName, column, TYPES[type] ?? type.replace(/\(\d+\)$/, ''), nullable ? 'YES' : 'NO'].join(' '),
    ),
  );
  const migrated = await db.query(
    `select concat_ws(' ', table_name, column_name, udt_name, is_nullable) as column from information_schema.columns
     where table_schema = 'public' and table_name = any($1)`,
    [entities.map(({ tableName }) => tableName)],
  );
  expect(declared).toContain('jobs state text NO');
  expect(declared.sort()).toEqual(migrated.map(({ column }) => column).sort());
});
