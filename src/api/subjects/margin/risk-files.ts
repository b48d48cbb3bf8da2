import { Args, Ctx, ID, Int, Query, Resolver } from 'type-graphql';
import type { IsoDate } from '../../../domain/time';
import { currentRecords } from '../../../services/capital/records';
import { mapPage, readPage, type Page } from '../../../services/paging';
import type { RiskFileRow } from '../../../store/entities/margin';
import {
  Allow,
  connectionOf,
  DateScalar,
  DateTimeScalar,
  Has,
  MayHave,
  PageArgs,
  Shape,
  type Context,
} from '../../kit';

@Shape('RiskParameterFile', 'A risk parameter file that has been loaded.')
export class RiskParameterFile {
  @Has(() => ID, 'Its id.')
  id!: number;

  @Has(() => String, 'The name that it was imported under.')
  name!: string;

  @Has(() => DateScalar, 'Its business date.')
  date!: IsoDate;

  @Has(() => Boolean, "It says that it is intraday, or it came before its day's close. Otherwise it is the day's own.")
  intraday!: boolean;

  @MayHave(() => DateTimeScalar, 'When the clearing house made it, if it says.')
  createdAt!: Date | null;

  @Has(() => Int, 'How many series it has risk arrays for.')
  seriesCount!: number;

  @Has(() => Int, 'How many combined commodities it defines.')
  commodityCount!: number;

  @Has(() => Boolean, 'It is the newest, so margin is now worked out with it.')
  inForce!: boolean;

  @Has(() => DateTimeScalar, 'When it was loaded.')
  recordedAt!: Date;

  @Has(() => String, 'The name of the key that loaded it.')
  recordedBy!: string;
}

export function riskFileNode(file: RiskFileRow, inForce: RiskFileRow | null): RiskParameterFile {
  return { ...file, intraday: !file.settled, inForce: file.id === inForce?.id };
}

const FileConnection = connectionOf('RiskParameterFile', () => RiskParameterFile);

@Resolver()
export class RiskFileResolver {
  @Allow('VIEWER')
  @Query(() => FileConnection, { description: 'Risk parameter files, the last loaded first.' })
  async riskParameterFiles(
    @Ctx() { app, view }: Context,
    @Args(() => PageArgs) request: PageArgs,
  ): Promise<Page<RiskParameterFile>> {
    const records = await currentRecords(app);
    const inForce = records.riskFileOn((await view()).regime.date);
    const page = await readPage<RiskFileRow>(request, { shape: ['integer'], valuesOf: ({ id }) => [id] }, ([before]) =>
      records.riskFiles.filter(({ id }) => id < Number(before ?? Infinity)).sort((a, b) => b.id - a.id),
    );
    return mapPage(page, (file) => riskFileNode(file, inForce));
  }
}
