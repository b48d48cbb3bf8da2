import { Random } from '../../bench/book/random';
import { AdjustedStock, KINDS, seriesOf, type Action, type Entry } from '../support/adjusted-stock';
import { HALVE, stockMarket } from '../support/adjustments';
import { fill } from '../support/client';
import type { Service } from '../support/service';

const SEED = Number(process.env.TEST_SEED ?? 1);
const LETTERS = [...'ABDEFGIJ'];
const DAYS = [2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 16, 17].map((day) => `2026-03-${String(day).padStart(2, '0')}`);
const FIRST_DAY = DAYS.indexOf('2026-03-10');
const STEPS_A_DAY = 4;

const market = stockMarket(LETTERS.map((letter) => `Z${letter}0`));
let service: Service;

const rootsOf = ({ moves }: Action) =>
  Object.entries(moves).flatMap(([from, to]) => KINDS.map((kind) => ({ kind, from, to })));
type Roots = ReturnType<typeof rootsOf>;

/** A firm that does all it may out of order: entries come late, and actions come late and without all their roots. */
class CarelessFirm {
  readonly log: string[] = [];
  readonly seen = { judged: 0, doubted: 0 };
  private readonly roots: string[];
  private readonly accounts: string[];
  private readonly model: AdjustedStock;
  private readonly announced = new Map<Action, { id: string; roots: Roots; hasRatio?: boolean }>();

  constructor(
    letter: string,
    private readonly random: Random,
  ) {
    this.roots = [0, 1, 2, 3].map((digit) => `Z${letter}${digit}`);
    this.accounts = [`${letter}-NET`, `${letter}-GROSS`];
    const [standard, first, second, third] = this.roots;
    const [day, isSpinOff] = [random.between(2, 7), random.chance(0.6)];
    this.model = new AdjustedStock([
      { day, isSpinOff, moves: { [standard]: first } },
      {
        day: day + random.between(1, 2) + Number(isSpinOff),
        isSpinOff: false,
        moves: { [standard]: second, [first]: third },
      },
    ]);
  }

  async live(today: number) {
    const steps = [this.trade, this.trade, this.trade, this.bust, this.correct, this.loadSnapshot];
    for (let step = 0; step < STEPS_A_DAY; step++) {
      await this.random.pick([...steps, this.announceNext, this.announceNext, this.mend]).call(this, today);
      await this.check(today);
    }
  }

  /** Doing as the problems say must end every doubt. */
  async catchUp(today: number) {
    while (this.announced.size < this.model.actions.length) await this.announceNext();
    for (let round = 0; round < 4; round++) await this.mend();
    expect(await this.check(today)).toEqual([]);
  }

  private async entryBy(last: number, first = 0): Promise<Entry> {
    const { random } = this;
    const [action, next] = this.model.actions;
    const [day, kind] = [random.between(first, last), random.pick(KINDS)];
    const known = this.announced.get(action);
    const isTemporary =
      action.day <= day &&
      day < next.day &&
      known?.roots.some((root) => root.kind === kind) &&
      random.chance(0.3) &&
      (await this.standingOf(known.id)).state !== 'ANNOUNCED';
    const hasNewStrikes = isTemporary && day >= action.day + Number(action.isSpinOff);
    const entry = {
      account: random.pick(this.accounts),
      kind,
      root: this.roots[isTemporary ? 1 : 0],
      strike: hasNewStrikes ? random.pick([20, 40]) : 40,
      net: random.pick([60, -60]),
      day,
    };
    this.log.push(JSON.stringify(entry));
    return entry;
  }

  private async newFill(today: number) {
    const entry = await this.entryBy(today);
    const made = fill(entry.account, seriesOf(entry), entry.net, {
      executedAt: `${DAYS[entry.day]}T09:45:00+08:00`,
      effect: this.random.pick(['OPEN', 'CLOSE']),
    });
    this.model.fills.set(made.id, entry);
    return made;
  }

  private forgetAFill() {
    const id: string | undefined = this.random.pick([...this.model.fills.keys()]);
    if (id) this.log.push(`takes back ${JSON.stringify(this.model.fills.get(id))}`);
    this.model.fills.delete(id);
    return id;
  }

  private async trade(today: number) {
    expect(await service.record(await this.newFill(today))).toMatchObject([{ outcome: 'RECORDED' }]);
  }

  private async bust() {
    const id = this.forgetAFill();
    if (id) await service.change(`fillBust(id: "${id}")`);
  }

  private async correct(today: number) {
    const id = this.forgetAFill();
    if (id) expect((await service.correct(id, await this.newFill(today))).errors).toEqual([]);
  }

  private async loadSnapshot(today: number) {
    const entry = await this.entryBy(
      today - 1,
      Math.max(0, ...[...this.model.snapshots.values()].map(({ day }) => day)),
    );
    this.log.push('as a snapshot');
    const rows = `account,series,net\n${entry.account},${seriesOf(entry)},${entry.net}`;
    await service.load('positions', rows, { date: DAYS[entry.day] });
    this.model.snapshots.set(entry.account, entry);
  }

  private termsOf({ day, isSpinOff }: Action, roots: Roots) {
    this.log.push(`action of day ${day}: ${JSON.stringify(roots)}`);
    return market.termsOf(this.roots[0], DAYS[day], isSpinOff ? { spinOff: {} } : HALVE, roots);
  }

  /** Gives one root, and more only as each refusal asks. */
  private async withFewRoots(
    action: Action,
    roots: Roots,
    send: (terms: object) => ReturnType<typeof market.announce>,
  ) {
    const { errors, corporateAction } = await send(this.termsOf(action, roots));
    if (errors.length === 0) return void this.announced.set(action, { id: corporateAction.id, roots });
    const asked = this.askedFor(action, roots, errors[0].message);
    if (asked.length === 0) throw new Error(errors[0].message);
    await this.withFewRoots(action, [...roots, ...asked], send);
  }

  private askedFor(action: Action, given: Roots, message: string) {
    return rootsOf(action).filter(
      ({ kind, from }) =>
        message.includes(`${from} ${kind.toLowerCase()}`) &&
        !given.some((root) => root.kind === kind && root.from === from),
    );
  }

  private async announceNext() {
    const action = this.model.actions.find((one) => !this.announced.has(one));
    if (action) await this.withFewRoots(action, [this.random.pick(rootsOf(action).slice(0, 2))], market.announce);
  }

  private standingOf(id: string) {
    return service.get(`{ corporateAction(id: "${id}") { state problem } }`);
  }

  private async mend() {
    for (const [action, known] of this.announced) {
      const { id } = known;
      const { state, problem } = await this.standingOf(id);
      const asked = this.askedFor(action, known.roots, problem ?? '');
      this.log.push(`mends the action of day ${action.day}, ${state}: ${problem}`);
      if (state === 'AWAITING_RATIO' && !known.hasRatio) {
        const ratio = `spinOff: { publishedRatio: "0.5" }, ratioDate: "${DAYS[action.day + 1]}"`;
        expect((await market.complete(id, ratio)).errors).toEqual([]);
        known.hasRatio = true;
      } else if (asked.length === 0) {
        if (problem) await service.runJob('CORPORATE_ACTION', { action: id });
      } else if (state === 'ANNOUNCED') {
        await this.withFewRoots(action, [...known.roots, ...asked], (terms) => market.change(id, terms));
      } else {
        const roots = asked.map(({ kind, from, to }) => `{ kind: ${kind}, from: "${from}", to: "${to}" }`);
        expect((await market.complete(id, `roots: [${roots.join()}]`)).errors).toEqual([]);
        known.roots.push(...asked);
      }
    }
  }

  /** Gives the classes in doubt. Nothing can be expected while an action that has passed is not known at all. */
  private async check(today: number) {
    if (this.model.actions.some((action) => action.day <= today && !this.announced.has(action))) return null;
    const { familiesInDoubt } = await service.get('{ reportablePositions(first: 1) { familiesInDoubt { code } } }');
    const inDoubt = familiesInDoubt.map(({ code }) => code).filter((code) => code.startsWith(this.roots[0]));
    for (const account of this.accounts) {
      const [positions, usages] = await Promise.all([market.held(account), service.usages(`party: "${account}"`)]);
      for (const kind of KINDS) {
        const family = `${this.roots[0]}-${kind}`;
        const expected = this.model.held(account, kind, today);
        const statuses = usages.filter((usage) => usage.family === family).map(({ status }) => status);
        if (inDoubt.includes(family)) {
          expect(statuses.filter((status) => status !== 'UNKNOWN' && status !== 'BREACH')).toEqual([]);
          if (Object.keys(expected).length > 0) expect(statuses).not.toEqual([]);
          this.seen.doubted++;
        } else {
          const nets = Object.entries<number[]>(positions)
            .map(([series, [long, short]]) => [series, long - short] as const)
            .filter(([series, net]) => net !== 0 && series.endsWith('Z6') === (kind === 'FUTURES'));
          expect(Object.fromEntries(nets)).toEqual(expected);
          expect(statuses).not.toContain('UNKNOWN');
          this.seen.judged++;
        }
      }
    }
    return inDoubt;
  }
}

test('whatever order entries and actions come in, a class is right or in doubt, and can be mended', async () => {
  service = await market.start();
  const gross = LETTERS.map((letter) => `${letter}-GROSS,${letter}-GROSS,OMNIBUS_CLIENT,MANAGER`);
  const net = LETTERS.map((letter) => `${letter}-NET,${letter}-NET,INDIVIDUAL_CLIENT,`);
  await service.load('accounts', ['account,party,kind,controller', ...gross, ...net].join('\n'));
  const firms = LETTERS.map((letter, index) => new CarelessFirm(letter, new Random(SEED * 1000 + index)));
  const together = (work: (firm: CarelessFirm) => Promise<void>) =>
    Promise.all(
      firms.map((firm) =>
        work(firm).catch((error) => {
          throw new Error([error.message, ...firm.log].join('\n'), { cause: error });
        }),
      ),
    );

  for (let today = FIRST_DAY; today < DAYS.length; today++) {
    service.jumpTo(`${DAYS[today]}T10:30:00+08:00`);
    await together((firm) => firm.live(today));
  }
  await together((firm) => firm.catchUp(DAYS.length - 1));
  for (const outcome of ['judged', 'doubted'] as const)
    expect(firms.reduce((sum, { seen }) => sum + seen[outcome], 0)).toBeGreaterThan(20);
});
