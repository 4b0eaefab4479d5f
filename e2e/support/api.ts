/**
 * A plain client of the HTTP API. `api.get(path)` and its siblings give the reply's `data`, and
 * throw the API's error with its `code` and `status`. `api.fetch` gives the response as it is.
 */
export function apiAt(url, key) {
  const request = (path, { headers, ...init } = {}) =>
    fetch(url + path, { ...init, headers: { 'x-api-key': key, ...headers } });
  const method = (name) => async (path, body) => {
    const response = await request(path, { method: name, body: body && JSON.stringify(body) });
    if (response.status === 204) return undefined;
    const { ok, data, error } = await response.json();
    if (ok) return data;
    throw Object.assign(new Error(error.message), error, { status: response.status });
  };
  return {
    url,
    key,
    fetch: request,
    get: method('GET'),
    post: method('POST'),
    put: method('PUT'),
    patch: method('PATCH'),
    delete: method('DELETE'),
  };
}
