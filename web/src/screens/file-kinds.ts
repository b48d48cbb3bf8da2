import { BOOK_FEED, BOOK_OPERATOR, FEED, OPERATOR, type Access } from '../api/access';

/** By the KIND in `POST /imports/KIND`. */
export const FILE_KINDS: Record<string, { access: Access; about: string }> = {
  positions: { access: OPERATOR, about: 'Replaces the positions of each account that the file names.' },
  fills: { access: FEED, about: 'Adds trades. One whose id is already recorded is not counted twice.' },
  deltas: { access: BOOK_FEED, about: 'Sets the delta of each option series.' },
  parties: { access: BOOK_OPERATOR, about: 'Sets up parties, and who controls whom.' },
  accounts: { access: BOOK_OPERATOR, about: 'Says which party holds each account.' },
  classes: { access: BOOK_OPERATOR, about: 'Loads stock option and futures classes, with their limits.' },
  turnover: { access: BOOK_OPERATOR, about: 'Loads issued shares and turnover, for the tier review.' },
  'risk-parameters': { access: BOOK_FEED, about: 'Loads the clearing house’s file, from which margin is estimated.' },
  'reported-margins': { access: BOOK_OPERATOR, about: 'Loads the margins that the clearing house reported.' },
  securities: { access: BOOK_OPERATOR, about: 'Loads the list of securities, with their spread tables.' },
  rules: { access: BOOK_OPERATOR, about: 'Adds a rule file, which is stored under its name.' },
};
