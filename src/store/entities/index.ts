import { ApiKeyRow, AuditEntryRow } from './access';
import { approvalEntities } from './approvals';
import { BreachRow } from './breaches';
import { capitalEntities } from './capital';
import { JobRow } from './jobs';
import { marginEntities } from './margin';
import { AccountRow, ControlLinkRow, PartyRow } from './parties';
import { RuleFileRow, StockClassRow, WarningThresholdRow } from './rules';
import { tieringEntities } from './tiering';

/** The tables that grow with the book (fills, positions, usages, deltas, events) have set-based SQL instead. */
export const entities = [
  AccountRow,
  ApiKeyRow,
  AuditEntryRow,
  BreachRow,
  ControlLinkRow,
  JobRow,
  PartyRow,
  RuleFileRow,
  StockClassRow,
  WarningThresholdRow,
  ...approvalEntities,
  ...tieringEntities,
  ...marginEntities,
  ...capitalEntities,
];
