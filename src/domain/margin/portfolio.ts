import { ONE, type Fixed } from '../fixed';
import type { Components } from './components';
import type { Contract } from './model';
import { SCENARIOS, type Commodity, type Month } from './parameters';
import { monthCharges, type Directional } from './spreads';

/** Scenarios before this come in pairs with one price move: volatility up, then down. The two extreme moves do not. */
const FIRST_EXTREME = 14;

const atLeastZero = (value: bigint): bigint => (value > 0n ? value : 0n);

/** The sums that the margin of one combined commodity follows from. Its size does not depend on what is held. */
export class Portfolio {
  private readonly losses = new Array<bigint>(SCENARIOS).fill(0n);
  private readonly deltas = new Map<Month, Fixed>();
  private readonly shortOptions = { CALL: 0n, PUT: 0n };
  private longOptionValue = 0n;
  private heldSeries = 0;
  /** Series that are anything but a long option of known value. */
  private uncappedSeries = 0;

  constructor(private readonly commodity: Commodity) {}

  get isEmpty(): boolean {
    return this.heldSeries === 0;
  }

  /** Takes one series from one signed net quantity to another. */
  move(contract: Contract, from: number, to: number): void {
    const change = BigInt(to - from);
    const { losses } = this;
    contract.losses.forEach((loss, scenario) => (losses[scenario] = (losses[scenario] ?? 0n) + loss * change));
    this.deltas.set(contract.month, (this.deltas.get(contract.month) ?? 0n) + contract.delta * change);
    this.count(contract, from, -1);
    this.count(contract, to, 1);
  }

  directional(): Directional {
    const worst = this.worstScenario();
    const paired = worst < FIRST_EXTREME ? worst ^ 1 : worst;
    const withoutVolatility = this.loss(worst) + this.loss(paired);
    const fromTime = this.loss(0) + this.loss(1);
    return {
      netDelta: [...this.deltas.values()].reduce((sum, delta) => sum + delta, 0n),
      priceRisk: this.loss(worst) > 0n ? atLeastZero(withoutVolatility - fromTime) / 2n : 0n,
    };
  }

  components(credit: Fixed = 0n): Components {
    const scanRisk = atLeastZero(this.loss(this.worstScenario()));
    const { spreadCharge, spotCharge } = monthCharges(this.commodity, this.deltas);
    const risk = scanRisk + spreadCharge + spotCharge - credit;
    const shortOptionTopUp = atLeastZero(this.shortOptionMinimum() - risk);
    const floored = risk + shortOptionTopUp;
    const longOptionRelief = this.uncappedSeries === 0 ? atLeastZero(floored - this.longOptionValue) : 0n;
    const margin = floored - longOptionRelief;
    return { scanRisk, spreadCharge, spotCharge, credit, shortOptionTopUp, longOptionRelief, margin };
  }

  private count({ right, scaling, value }: Contract, net: number, times: 1 | -1): void {
    if (net === 0) return;
    this.heldSeries += times;
    if (net > 0 && value !== null) this.longOptionValue += value * BigInt(net * times);
    else this.uncappedSeries += times;
    if (net < 0 && right) this.shortOptions[right] -= scaling * BigInt(net * times);
  }

  private shortOptionMinimum(): Fixed {
    const { CALL: calls, PUT: puts } = this.shortOptions;
    const { shortOptionCount, shortOptionRate } = this.commodity;
    const greater = calls > puts ? calls : puts;
    return (shortOptionCount === 'SUM' ? calls + puts : greater) * shortOptionRate;
  }

  private worstScenario(): number {
    return this.losses.reduce((worst, loss, scenario) => (loss > (this.losses[worst] ?? 0n) ? scenario : worst), 0);
  }

  private loss(scenario: number): Fixed {
    return (this.losses[scenario] ?? 0n) * this.commodity.arrayUnit * ONE;
  }
}
