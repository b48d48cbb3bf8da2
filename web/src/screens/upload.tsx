import { useState, type ReactNode } from 'react';
import { upload } from '../api/client';
import { useAction } from '../api/hooks';
import { Choice, Field, Form, type Entries } from '../kit/forms';
import { Failure, Panel } from '../kit/panel';
import { useMay } from '../shell/context';
import { FILE_KINDS } from './file-kinds';
import { JobPanel, Progress } from './jobs/job';

export function Upload(): ReactNode {
  const may = useMay();
  const kinds = Object.entries(FILE_KINDS).flatMap(([name, { access }]) => (may(access) ? name : []));
  const [kind, setKind] = useState(kinds[0] ?? '');
  const [sent, setSent] = useState(0);
  const {
    mutate,
    data: jobId,
    error,
    isPending,
  } = useAction(({ file, options }: { file: File; options: Entries }) => {
    setSent(0);
    return upload(`imports/${kind}?${new URLSearchParams({ name: file.name.slice(-128), ...options })}`, file, setSent);
  });
  return (
    <>
      <h1>Upload</h1>
      <Panel title="File" tools="A file is applied whole or not at all">
        <Form onSubmit={(options, form) => mutate({ file: form.get('file') as File, options })}>
          <Choice label="Kind" options={kinds} onChange={setKind} />
          <Field label="File" name="file" type="file" required />
          <Field label="Date of the file (optional)" name="date" type="date" />
          {kind === 'positions' && (
            <Field label="Or its time, in Hong Kong" name="asAt" type="datetime-local" step={1} />
          )}
          <p className="muted">{FILE_KINDS[kind]?.about}</p>
          {kind === 'positions' && (
            <Field label="Also empty the accounts that it leaves out" name="allAccounts" type="checkbox" value="true" />
          )}
          <Field label="Skip bad rows" name="skipBadRows" type="checkbox" value="true" />
          <details>
            <summary>If it is not read as you meant</summary>
            <div className="form">
              <Field label="Columns" name="columns" size={32} placeholder="account=Client Ref,net=Lots" />
              <Field label="Sheet" name="sheet" />
              <Field label="File in the archive" name="entry" />
              <Field label="Encoding" name="encoding" placeholder="big5" size={12} />
              <Choice label="Dates" name="dateOrder" options={['', 'day-first', 'month-first']} blank="Work it out" />
              <Choice label="Decimal mark" name="decimalMark" options={['', 'point', 'comma']} blank="Work it out" />
            </div>
          </details>
          <button className="primary" name="dryRun" value="true" disabled={isPending}>
            Dry run
          </button>
          <button disabled={isPending}>Import</button>
          {isPending && (
            <span>
              <Progress label="Sent" share={sent} /> sent
            </span>
          )}
        </Form>
        {error && <Failure>{error.message}</Failure>}
      </Panel>
      {jobId && <JobPanel id={jobId} title="Result" />}
    </>
  );
}
