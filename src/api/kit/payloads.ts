import type { ClassType } from 'type-graphql';
import { InputError, type ErrorCode, type InputPath } from '../../domain/errors';
import { enumType, Has, MayHave, Shape, type TypeOf } from './fields';

const ErrorCodeEnum = enumType<ErrorCode>('UserErrorCode', 'Why a request was refused.', {
  INVALID: 'A value is not acceptable.',
  NOT_FOUND: 'Something that it names does not exist, or is out of sight.',
  CONFLICT: 'It clashes with what is stored.',
  FORBIDDEN: "It is beyond this key's role or parties.",
});

@Shape('UserError', 'A refusal that the caller can mend. Nothing was changed.')
export class UserError {
  @Has(() => ErrorCodeEnum, 'The kind of refusal.')
  code!: ErrorCode;

  @Has(() => String, 'What is wrong, and how to mend it.')
  message!: string;

  @Has(() => [String], 'The argument at fault, then the fields and indexes within it.')
  path!: string[];
}

export type Payload<Fields> = Partial<Fields> & { errors: UserError[] };

/** The type `<name>Payload`: `errors`, and the given fields, which are null after an error. */
export function payloadOf(
  name: string,
  fields: Record<string, readonly [type: TypeOf, description: string]>,
): ClassType {
  @Shape(`${name}Payload`, 'The outcome of a mutation. If there are errors, nothing was changed.')
  class MutationPayload {
    @Has(() => [UserError], 'Empty on success.')
    errors!: UserError[];
  }
  for (const [field, [type, description]] of Object.entries(fields))
    MayHave(type, description)(MutationPayload.prototype, field);
  return MutationPayload;
}

/** Runs a mutation, and puts a refusal in its payload. `at` is the argument that the service's paths start from. */
export async function attempt<Fields extends object>(
  at: InputPath,
  mutate: () => Promise<Fields>,
): Promise<Payload<Fields>> {
  try {
    return { ...(await mutate()), errors: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const refused = {
      errors: [{ code: error.code, message: error.message, path: [...at, ...error.path].map(String) }],
    };
    return refused as Payload<Fields>;
  }
}
