import type { Lifetime } from '../../runtime/lifetime';
import type { ServiceClient } from '../client/service-client';
import { adjustmentScenes } from './adjustments';
import { tradeIntoBreach } from './breach';
import { dashboardScenes } from './dashboard';
import { openFirm } from './firm';
import { Stage, type Scene } from './stage';
import { orderScenes } from './orders';
import { projectionScenes } from './projections';
import { reportingScenes } from './reporting';
import { tieringScenes } from './tiering';
import { capitalScenes } from './capital';
import { marketScenes } from './market';

const SCENES: readonly Scene[] = [
  openFirm,
  tradeIntoBreach,
  ...orderScenes,
  ...projectionScenes,
  ...reportingScenes,
  ...tieringScenes,
  ...adjustmentScenes,
  ...dashboardScenes,
  ...capitalScenes,
  ...marketScenes,
];

/** Plays the scenes, and goes on printing events for as long as the service runs. */
export async function runDemo(client: ServiceClient, lifetime: Lifetime): Promise<void> {
  const stage = new Stage(client, lifetime.signal);
  lifetime.drainAtEnd(() => stage.close());
  for (const scene of SCENES) await scene(stage);
  const query = '{ limitUsages(order: WORST_FIRST) { nodes { party { code } family { code } headroom status } } }';
  const signedIn = `#key=${encodeURIComponent(client.key)}`;
  await stage.say(
    [
      'The demo is still serving. Open it in a browser, signed in:',
      '',
      `  Dashboard: ${client.url}/${signedIn}`,
      `  Explorer:  ${client.url}/explorer${signedIn}`,
      '',
      'Or ask it something from another terminal:',
      '',
      `  curl ${client.url}/graphql -H 'content-type: application/json' \\`,
      `    -H 'authorization: Bearer ${client.key}' \\`,
      `    -d '${JSON.stringify({ query })}'`,
      '',
      'Ctrl-C stops it and deletes its store.',
    ].join('\n'),
  );
}
