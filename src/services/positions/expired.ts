import type { Regime } from '../../domain/regime';
import type { PositionFile } from '../../files/kinds/positions';
import type { Problems } from '../../files/problems';
import type { Source } from '../../files/source';

/** Lists the rows of a position file that are not counted because their series has expired. */
export function noteExpired(file: PositionFile, regime: Regime, source: Source, problems: Problems): void {
  for (const positions of file.values()) {
    for (const { series, line } of positions.values()) {
      const { name, expired, expiry } = regime.profile(series);
      if (expired) problems.notice(source.name, line, `${name} expired on ${expiry?.date}, so it is not counted.`);
    }
  }
}
