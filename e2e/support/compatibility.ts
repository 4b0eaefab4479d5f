// What a program written against one OpenAPI document would find broken in another.

const BOUNDS = { maxLength: 1, maxItems: 1, maximum: 1, minLength: -1, minItems: -1, minimum: -1 };

function resolve(document, schema) {
  return schema.$ref
    ? resolve(document, document.components.schemas[schema.$ref.split('/').pop()])
    : schema;
}

function branchesOf(document, given) {
  const schema = resolve(document, given);
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return choices.flatMap((choice) => branchesOf(document, choice));
  return [schema.type].flat().map((type) => ({ ...schema, type }));
}

export function breaksBetween(released, current) {
  const isOpen = new Set();

  /** A request may come to accept more, and a reply to hold more fields, values and kinds. */
  function compareBranch(was, now, isRequest, at) {
    if (was.type !== now.type || was.const !== now.const) return [`${at} has another type`];
    const found = [];
    const lost =
      now.enum &&
      (was.enum?.find((value) => !now.enum.includes(value)) ?? (isRequest && !was.enum));
    if (lost) found.push(`${at} has lost a value`);
    for (const [name, sign] of Object.entries(isRequest ? BOUNDS : {})) {
      if (sign * now[name] < sign * (was[name] ?? sign * Infinity))
        found.push(`${at} has a tighter ${name}`);
    }
    const [needed, had] = isRequest ? [now, was] : [was, now];
    for (const name of needed.required ?? []) {
      if (!had.required?.includes(name))
        found.push(`${at}.${name} is ${isRequest ? 'required' : 'optional'} now`);
    }
    for (const [name, schema] of Object.entries(was.properties ?? {})) {
      found.push(...compare(schema, now.properties?.[name], isRequest, `${at}.${name}`));
    }
    return was.items ? [...found, ...compare(was.items, now.items, isRequest, `${at}[]`)] : found;
  }

  function compare(was, now, isRequest, at) {
    if (!was) return [];
    if (!now) return [`${at} is gone`];
    // A schema may contain itself.
    if (isOpen.has(was)) return [];
    isOpen.add(was);
    const [before, after] = [branchesOf(released, was), branchesOf(current, now)];
    const found = before.flatMap((branch) => {
      const tries = after.map((other) => compareBranch(branch, other, isRequest, at));
      return tries.toSorted((first, second) => first.length - second.length)[0];
    });
    isOpen.delete(was);
    const mayBeNull = (branches) => branches.some(({ type }) => type === 'null');
    return !isRequest && mayBeNull(after) && !mayBeNull(before)
      ? [...found, `${at} may be null now`]
      : found;
  }

  const jsonOf = (holder) => holder?.content?.['application/json']?.schema;
  const parametersOf = ({ parameters = [] }) => ({
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  });

  return Object.entries(released.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, was]) => {
      const [now, at] = [current.paths[path]?.[method], `${method} ${path}`];
      if (now?.operationId !== was.operationId) return [`${at} is gone`];
      return [
        ...compare(parametersOf(was), parametersOf(now), true, `${at} parameters`),
        ...compare(jsonOf(was.requestBody), jsonOf(now.requestBody), true, `${at} body`),
        ...Object.entries(was.responses).flatMap(([status, reply]) =>
          compare(jsonOf(reply), jsonOf(now.responses[status]), false, `${at} ${status}`),
        ),
      ];
    }),
  );
}
