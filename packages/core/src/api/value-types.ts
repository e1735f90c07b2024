import { token, type Class, type Token } from './keys';

/** A whole number within the safe range. */
export const Integer: Token<number> = token('Integer');
/** A time such as `5s`, in milliseconds. */
export const Duration: Token<number> = token('Duration');
/** A size such as `10MB`, in bytes. */
export const DataSize: Token<number> = token('DataSize');
/** A plain object of strings. */
export type Properties = Record<string, string>;
/** A plain object of strings. */
export const Properties: Token<Properties> = token('Properties');

/** The part of the Standard Schema interface that Beanery uses. zod, valibot and ArkType implement it. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** What a {@link StandardSchema} answers. */
export type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | {
      readonly issues: readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
      }[];
    };

/** The object that a TypeScript `enum` compiles to. */
export type EnumObject = Readonly<Record<string, string | number>>;

/** What a configuration value can be converted to. `[Type]` is a list of that type. */
export type ValueType = Class | BigIntConstructor | StandardSchema | EnumObject | readonly [ValueType];

/** The TypeScript type of a value converted to `V`. */
export type Converted<V> = V extends StringConstructor
  ? string
  : V extends NumberConstructor
    ? number
    : V extends BooleanConstructor
      ? boolean
      : V extends BigIntConstructor
        ? bigint
        : V extends ArrayConstructor
          ? string[]
          : V extends SetConstructor
            ? Set<string>
            : V extends MapConstructor
              ? Map<string, string>
              : V extends StandardSchema<infer Output>
                ? Output
                : V extends readonly (infer Element)[]
                  ? Converted<Element>[]
                  : V extends Class<infer Instance>
                    ? Instance
                    : V[keyof V];
