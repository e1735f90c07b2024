import { token } from 'beanery';

export interface Gateway {
  readonly method: string;
  /** Returns the payment's reference. */
  charge(cents: number): Promise<string>;
}
// A token with the interface's name makes the interface injectable by type.
export const Gateway = token<Gateway>('Gateway');
