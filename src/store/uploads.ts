import type { Sql } from './sql';

const PART_BYTES = 1 << 20;

/** A file waits in the database for its job, so that any worker can run it. */
export async function addUpload(sql: Sql, jobId: string, bytes: Buffer): Promise<void> {
  for (let part = 0; part * PART_BYTES < bytes.length; part += 1) {
    const slice = bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES);
    await sql.query('insert into upload_parts (job_id, part, bytes) values ($1, $2, $3)', [jobId, part, slice]);
  }
}

export async function readUpload(sql: Sql, jobId: string): Promise<Buffer> {
  const parts = await sql.query<{ bytes: Buffer }>('select bytes from upload_parts where job_id = $1 order by part', [
    jobId,
  ]);
  return Buffer.concat(parts.map(({ bytes }) => bytes));
}

/** A job's upload goes with its success, so these are the uploads of jobs that failed or were cancelled. */
export async function deleteUploads(sql: Sql, endedBefore: Date): Promise<void> {
  await sql.query('delete from upload_parts using jobs where jobs.id = job_id and finished_at < $1', [endedBefore]);
}
