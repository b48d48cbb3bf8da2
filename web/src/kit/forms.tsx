import { useEffect, useState, type InputHTMLAttributes, type ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { words } from '../format/words';
import { Failure } from './panel';

const TYPING_MS = 200;

/** What was entered in each field, trimmed. A blank is left out, and the pressed button's value is included. */
export type Entries = Partial<Record<string, string>>;

interface FormProps {
  readonly onSubmit: (entries: Entries, form: FormData) => void;
  readonly onChange?: () => void;
  readonly children: ReactNode;
}

/** It keeps what was typed after it is sent, so that a refusal loses nothing. */
export function Form({ onSubmit, onChange, children }: FormProps): ReactNode {
  return (
    <form
      className="form"
      onChange={onChange}
      onSubmit={(event) => {
        event.preventDefault();
        const form = new FormData(event.currentTarget, event.nativeEvent.submitter);
        const texts = [...form].flatMap(([name, value]) =>
          typeof value === 'string' && value.trim() ? [[name, value.trim()] as const] : [],
        );
        onSubmit(Object.fromEntries(texts), form);
      }}
    >
      {children}
    </form>
  );
}

export function Field({ label, ...input }: { label: string } & InputHTMLAttributes<HTMLInputElement>): ReactNode {
  return (
    <label className={input.type === 'checkbox' ? 'tick' : undefined}>
      <span>{label}</span>
      <input autoComplete="off" spellCheck={false} {...input} />
    </label>
  );
}

interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly name?: string;
  readonly options: readonly Value[];
  /** What the option '' is called. */
  readonly blank?: string;
  readonly onChange?: (value: Value) => void;
}

export function Choice<Value extends string>({ label, name, options, blank, onChange }: ChoiceProps<Value>): ReactNode {
  return (
    <label>
      <span>{label}</span>
      <select name={name} aria-label={label} onChange={({ target }) => onChange?.(target.value as Value)}>
        {options.map((option) => (
          <option key={option} value={option}>
            {option === '' ? blank : words(option)}
          </option>
        ))}
      </select>
    </label>
  );
}

/** The text, once the typing has paused. */
export function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), TYPING_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

export function ActionButton({ act, children }: { act: () => Promise<unknown>; children: ReactNode }): ReactNode {
  const { mutate, isPending, error } = useAction(act);
  return (
    <>
      <button type="button" aria-disabled={isPending} onClick={() => isPending || mutate()}>
        {children}
      </button>
      {error && <Failure>{error.message}</Failure>}
    </>
  );
}

interface PromptProps {
  readonly verb: string;
  /** What must be typed first. With none, it only asks to be sure. */
  readonly asks?: string;
  readonly act: (text: string) => Promise<unknown>;
}

/** A button for what cannot be undone: it opens a form in its own place. */
export function Prompt({ verb, asks, act }: PromptProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const { mutate, isPending, error } = useAction(act);
  if (!isOpen) return <button onClick={() => setOpen(true)}>{verb}…</button>;
  return (
    <Form onSubmit={({ text = '' }) => mutate(text, { onSuccess: () => setOpen(false) })}>
      {asks && <Field label={asks} name="text" required autoFocus />}
      <button className="primary" disabled={isPending} autoFocus={!asks}>
        {verb}
      </button>
      <button type="button" onClick={() => setOpen(false)}>
        Cancel
      </button>
      {error && <Failure>{error.message}</Failure>}
    </Form>
  );
}
