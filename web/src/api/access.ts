import type { Enum } from './graphql';

const RANKS: Record<Enum<'Role'>, number> = { VIEWER: 0, FEED: 1, OPERATOR: 2, ADMIN: 3 };

export interface Access {
  readonly role: Enum<'Role'>;
  readonly wholeBook?: boolean;
}

export const FEED: Access = { role: 'FEED' };
export const OPERATOR: Access = { role: 'OPERATOR' };
export const BOOK_FEED: Access = { role: 'FEED', wholeBook: true };
export const BOOK_OPERATOR: Access = { role: 'OPERATOR', wholeBook: true };

export function allows(viewer: { role: Enum<'Role'>; parties: string[] | null }, { role, wholeBook }: Access): boolean {
  return RANKS[viewer.role] >= RANKS[role] && !(wholeBook && viewer.parties);
}
