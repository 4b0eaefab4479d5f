import { isYamlMap } from '../../config/yaml-file.ts';

/** Many serializers write null for a field that is not set, where MCP wants it left out. */
export function withoutNulls<Value>(value: Value): Value {
  if (!isYamlMap(value) || !Object.values(value).includes(null)) return value;
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null)) as Value;
}
