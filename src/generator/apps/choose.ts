import type { AppBinding, Operation, Schema } from '../../runtime/types.ts';
import type { Resolve } from '../catalog/shapes.ts';

/** The app that suits an operation's response, if one does. */
export function chooseApp(
  _operation: Operation,
  _response: Schema | undefined,
  _resolve: Resolve,
): AppBinding | undefined {
  return undefined;
}
