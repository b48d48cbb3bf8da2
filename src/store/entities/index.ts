import { ApiKeyRow, AuditEntryRow } from './access';
import { BreachRow } from './breaches';
import { JobRow } from './jobs';
import { AccountRow, ControlLinkRow, PartyRow } from './parties';
import { RuleFileRow, StockClassRow, WarningThresholdRow } from './rules';
import { orderEntities } from './orders';
import { approvalEntities } from './approvals';
import { projectionEntities } from './projections';
import { reportingEntities } from './reporting';
import { tieringEntities } from './tiering';
import { adjustmentEntities } from './adjustments';
import { marginEntities } from './margin';
import { capitalEntities } from './capital';
import { marketEntities } from './market';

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
  ...orderEntities,
  ...approvalEntities,
  ...projectionEntities,
  ...reportingEntities,
  ...tieringEntities,
  ...adjustmentEntities,
  ...marginEntities,
  ...capitalEntities,
  ...marketEntities,
];
