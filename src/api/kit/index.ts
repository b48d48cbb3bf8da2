export { Allow } from './access';
export { connectionOf, PageArgs } from './connections';
export type { BatchLoad, Context } from './context';
export { enumType, Has, MayHave, Shape } from './fields';
export { attempt, payloadOf, type Payload } from './payloads';
export { DateScalar, DateTimeScalar, DecimalScalar, JsonScalar } from './scalars';
export { asksFor } from './selections';
