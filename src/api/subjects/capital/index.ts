import { RemedialCaseResolver } from './cases';
import { CapitalEntryResolver } from './entries';
import { ParticipantResolver } from './participants';
import { CapitalSettingsResolver } from './settings';

export const capitalResolvers = [
  CapitalEntryResolver,
  CapitalSettingsResolver,
  ParticipantResolver,
  RemedialCaseResolver,
] as const;
