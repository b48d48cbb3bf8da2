import type { ReactNode } from 'react';
import { FEED, type Access } from '../api/access';
import { Actions } from '../screens/actions/actions';
import { Capital } from '../screens/capital/capital';
import { ParticipantScreen } from '../screens/capital/participant';
import { JobScreen, Jobs } from '../screens/jobs/jobs';
import { Market } from '../screens/market';
import { OrderCheck } from '../screens/order-check';
import { Overview } from '../screens/overview/overview';
import { Parties } from '../screens/parties';
import { PartyScreen } from '../screens/party/party';
import { ReportScreen, Reports } from '../screens/reports';
import { Tiers } from '../screens/tiers';
import { Upload } from '../screens/upload';

interface Screen {
  readonly path: string;
  readonly title: string;
  readonly access?: Access;
  /** Takes the parts of the address that follow the path. */
  readonly draw: (parts: string[]) => ReactNode;
}

export const SCREENS: readonly Screen[] = [
  { path: '', title: 'Overview', draw: () => <Overview /> },
  {
    path: 'parties',
    title: 'Parties',
    draw: ([code, family, line]) =>
      code ? <PartyScreen code={code} chosen={family && line ? { family, line } : undefined} /> : <Parties />,
  },
  { path: 'capital', title: 'Capital', draw: ([code]) => (code ? <ParticipantScreen code={code} /> : <Capital />) },
  { path: 'market', title: 'Market', draw: () => <Market /> },
  { path: 'order', title: 'Order check', draw: () => <OrderCheck /> },
  { path: 'reports', title: 'Reports', draw: ([id]) => (id ? <ReportScreen id={id} /> : <Reports />) },
  { path: 'tiers', title: 'Tier review', draw: () => <Tiers /> },
  { path: 'actions', title: 'Corporate actions', draw: () => <Actions /> },
  { path: 'upload', title: 'Upload', access: FEED, draw: () => <Upload /> },
  { path: 'jobs', title: 'Jobs', draw: ([id]) => (id ? <JobScreen id={id} /> : <Jobs />) },
];
