import { print } from '@0no-co/graphql.web';
import {
  useMutation,
  useQuery,
  useQueryClient,
  type QueryClient,
  type UseMutationResult,
  type UseQueryResult,
} from '@tanstack/react-query';
import { request } from './client';
import type { Operation } from './graphql';

/** An event tells only of a change of status, so figures are also read again at these intervals. */
const INTERVALS_MS = { fast: 500, live: 5000, slow: 60_000 };

/** `slow` is for what is dear to work out: events do not refresh it. */
export type Pace = keyof typeof INTERVALS_MS;

export type Read<Data> = UseQueryResult<Data>;

/** A query that keeps itself fresh for as long as it is on the screen. */
export function useRead<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  pace: Pace | ((data: NoInfer<Data> | undefined) => Pace) = 'live',
): Read<Data> {
  return useQuery({
    queryKey: [pace === 'slow' ? 'slow' : 'live', print(operation), variables],
    queryFn: ({ signal }) => request(operation, variables, signal),
    refetchInterval: ({ state }) => INTERVALS_MS[typeof pace === 'function' ? pace(state.data) : pace],
  });
}

export function refreshLive(queries: QueryClient): Promise<void> {
  return queries.invalidateQueries({ queryKey: ['live'] });
}

export type Action<Result, Input = void> = UseMutationResult<Result, Error, Input>;

/** Something that the user asks for. The screen is read again after it. */
export function useAction<Result, Input = void>(act: (input: Input) => Promise<Result>): Action<Result, Input> {
  const queries = useQueryClient();
  return useMutation({ mutationFn: act, onSettled: () => void refreshLive(queries) });
}
