import { ApiKeyRow, AuditEntryRow } from './access';
import { BreachRow } from './breaches';
import { JobRow } from './jobs';
import { AccountRow, ControlLinkRow, PartyRow } from './parties';
import { RuleFileRow, StockClassRow, WarningThresholdRow } from './rules';
import { approvalEntities } from './approvals';
import { tieringEntities } from './tiering';
import { marginEntities } from './margin';
import { capitalEntities } from './capital';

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
