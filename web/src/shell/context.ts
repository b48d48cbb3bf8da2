import { createContext, use } from 'react';
import { allows, type Access } from '../api/access';
import { useCell } from '../api/cell';
import type { Connection, Feed } from '../api/feed';
import { graphql, type ResultOf } from '../api/graphql';

export const Identity = graphql(`
  query Identity {
    viewer {
      name
      role
      parties
    }
    clock {
      now
      businessDate
      rehearsal
    }
  }
`);

export type Desk = ResultOf<typeof Identity> & { readonly feed: Feed };

export const DeskContext = createContext<Desk | null>(null);

/** Who is looking, the service's clock, and the feed of events. */
export function useDesk(): Desk {
  const desk = use(DeskContext);
  if (!desk) throw new Error('A screen was drawn outside the shell.');
  return desk;
}

export function useConnection(): Connection {
  return useCell(useDesk().feed.connection);
}

/** Decides only what is offered. The service decides what is done. */
export function useMay(): (access: Access) => boolean {
  const { viewer } = useDesk();
  return (access) => allows(viewer, access);
}
