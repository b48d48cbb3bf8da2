import type { Sql } from '../sql';

export async function addRiskFileBytes(sql: Sql, fileId: number, bytes: Buffer): Promise<void> {
  await sql.query('insert into risk_parameter_file_contents (file_id, bytes) values ($1, $2)', [fileId, bytes]);
}

export async function readRiskFileBytes(sql: Sql, fileId: number): Promise<Buffer> {
  const select = 'select bytes from risk_parameter_file_contents where file_id = $1';
  return (await sql.queryOne<{ bytes: Buffer }>(select, [fileId])).bytes;
}
