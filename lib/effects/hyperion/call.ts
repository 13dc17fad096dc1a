import { types } from 'node:util';
import { clamp, describe } from '../../base/values';
import { parametersOf, SIGNATURES, type FunctionName } from './signatures';

/** The exception that a Python script sees. */
export type ErrorKind =
  'TypeError' | 'ValueError' | 'OverflowError' | 'IndexError' | 'RuntimeError';

class CallError extends Error {
  constructor(
    override readonly name: ErrorKind,
    message: string,
  ) {
    super(message);
  }
}

/** A call's arguments by name, checked as they are read. */
export class Call {
  /** Gives a function that matches a list of arguments to one of this function's forms. */
  static matcher(name: FunctionName): (values: readonly unknown[]) => Call {
    const { forms } = SIGNATURES[name];
    const byCount = new Map(forms.map(parametersOf).map((names) => [names.length, names]));
    return (values) => {
      const call = new Call(name, byCount.get(values.length) ?? [], values);
      if (byCount.has(values.length)) return call;
      const accepted = forms.map((form) => `(${form})`).join(' or ');
      const kind = name === 'setColor' ? 'RuntimeError' : 'TypeError';
      throw call.error(kind, `got ${values.length} argument(s), but takes ${accepted}`);
    };
  }

  private constructor(
    private readonly name: FunctionName,
    private readonly parameters: readonly string[],
    private readonly values: readonly unknown[],
  ) {}

  has(parameter: string): boolean {
    return this.parameters.includes(parameter);
  }

  /** Fractions are cut off. `fallback` stands in where the short form leaves the parameter out. */
  integer(parameter: string, fallback = 0): number {
    if (!this.has(parameter)) return fallback;
    const value = this.value(parameter);
    const number = typeof value === 'boolean' || typeof value === 'bigint' ? Number(value) : value;
    if (typeof number !== 'number' || !Number.isFinite(number)) {
      throw this.refusal('TypeError', parameter, 'a number');
    }
    return clamp(Math.trunc(number), Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  }

  byte(parameter: string): number {
    const value = this.integer(parameter);
    if (isByte(value)) return value;
    throw this.refusal('OverflowError', parameter, 'from 0 to 255');
  }

  text(parameter: string): string {
    const value = this.value(parameter);
    if (typeof value === 'string') return value;
    throw this.refusal('TypeError', parameter, 'text');
  }

  /** Text, or a number as it is written. */
  words(parameter: string, longest: number): string {
    const value = this.value(parameter);
    const text = typeof value === 'number' ? String(value) : this.text(parameter);
    if (text.length <= longest) return text;
    throw this.refusal('ValueError', parameter, `at most ${longest} characters`);
  }

  /** A list or typed array of whole groups of bytes. Valid only during the call. */
  bytes(parameter: string, groupLength: number): Uint8Array {
    const value = this.value(parameter);
    if (!Array.isArray(value) && !types.isTypedArray(value)) {
      throw this.refusal('RuntimeError', parameter, 'a list of bytes');
    }
    if (value.length % groupLength !== 0) {
      const problem = `has ${value.length} values, but must have a multiple of ${groupLength}`;
      throw this.error('RuntimeError', `"${parameter}" ${problem}`);
    }
    if (types.isUint8Array(value)) return value;
    const bytes = new Uint8Array(value.length);
    for (let index = 0; index < bytes.length; index++) {
      const item: unknown = value[index];
      if (typeof item !== 'number' || !isByte(Math.trunc(item))) {
        const problem = `is ${describe(item)}, but must be a number from 0 to 255`;
        throw this.error('ValueError', `${parameter}[${index}] ${problem}`);
      }
      bytes[index] = item;
    }
    return bytes;
  }

  refusal(kind: ErrorKind, parameter: string, accepted: string): CallError {
    const value = describe(this.value(parameter));
    return this.error(kind, `"${parameter}" is ${value}, but must be ${accepted}`);
  }

  error(kind: ErrorKind, problem: string): CallError {
    return new CallError(kind, `hyperion.${this.name}: ${problem}`);
  }

  private value(parameter: string): unknown {
    return this.values[this.parameters.indexOf(parameter)];
  }
}

export function isByte(value: number): boolean {
  return value >= 0 && value <= 255;
}
