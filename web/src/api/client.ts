import { print } from '@0no-co/graphql.web';
import type { Operation } from './graphql';
import { authorization, signOut } from './session';

const ANSWER_MS = 30_000;
const UNREACHABLE = 'The service did not answer. Check that it is running, and that this network reaches it.';
const TOO_SLOW = `The service did not answer within ${ANSWER_MS / 1000} seconds. It may be busy, or out of reach.`;

export const GRAPHQL_URL = new URL('graphql', location.href).href;
export const SOCKET_URL = GRAPHQL_URL.replace(/^http/, 'ws');

interface Answer<Data> {
  readonly data?: Data;
  readonly errors?: readonly { readonly message: string }[];
}

/** Every route fails in the form of a GraphQL error. An answer with any error is not used, even in part. */
function readAnswer<Body extends object>(status: number, text: string): Body {
  let body: Body & Answer<unknown>;
  try {
    body = JSON.parse(text) as typeof body;
  } catch {
    throw new Error(`The answer was not the service's (HTTP ${status}). A proxy in between may have lost it.`);
  }
  if (body.errors?.[0]) throw new Error(body.errors[0].message);
  return body;
}

/** A late refusal of an earlier key must not end the present one's session. */
function dropKeyIfRefused(status: number, sent: string): void {
  if (status === 401 && sent === authorization())
    signOut('The service refused the key. It may be mistyped, revoked or expired.');
}

/** `fetch`, with the session's key. */
export async function send(url: RequestInfo | URL, init: RequestInit = {}): Promise<Response> {
  const sent = authorization();
  const headers = new Headers(init.headers);
  headers.set('authorization', sent);
  const response = await fetch(url, { ...init, headers }).catch((cause: unknown) => {
    throw new Error(cause instanceof Error && cause.name === 'TimeoutError' ? TOO_SLOW : UNREACHABLE, { cause });
  });
  dropKeyIfRefused(response.status, sent);
  return response;
}

export async function request<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  signal?: AbortSignal,
): Promise<Data> {
  const response = await send(GRAPHQL_URL, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: print(operation), variables }),
    signal: AbortSignal.any([AbortSignal.timeout(ANSWER_MS), ...(signal ? [signal] : [])]),
  });
  const { data } = readAnswer<Answer<Data>>(response.status, await response.text());
  if (!data) throw new Error(`The answer held no data (HTTP ${response.status}).`);
  return data;
}

/** Gives a mutation's payload, and throws if it holds a refusal. */
export async function mutate<Payload extends Required<Pick<Answer<never>, 'errors'>>, Variables>(
  operation: Operation<{ payload: Payload }, Variables>,
  variables: NoInfer<Variables>,
): Promise<Payload> {
  const { payload } = await request(operation, variables);
  if (payload.errors.length > 0) throw new Error(payload.errors.map(({ message }) => message).join(' '));
  return payload;
}

/** Posts a file, and gives its job's id. `fetch` cannot tell how much has been sent. */
export async function upload(path: string, file: File, onProgress: (share: number) => void): Promise<string> {
  const sent = authorization();
  const post = new XMLHttpRequest();
  await new Promise((resolve, reject) => {
    post.open('POST', path);
    post.setRequestHeader('authorization', sent);
    post.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 1);
    post.onload = resolve;
    post.onerror = () =>
      reject(new Error('The file could not be sent. If it has changed since you chose it, choose it again.'));
    post.send(file);
  });
  dropKeyIfRefused(post.status, sent);
  return readAnswer<{ jobId: string }>(post.status, post.responseText).jobId;
}

/** A plain link cannot carry the key, so the file is fetched and then handed to the browser. */
export async function download(path: string): Promise<void> {
  const response = await send(path);
  if (!response.ok) {
    readAnswer(response.status, await response.text());
    throw new Error(`The download failed (HTTP ${response.status}).`);
  }
  const link = document.createElement('a');
  link.download = /filename="?([^";]+)/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? 'report';
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), ANSWER_MS);
}
