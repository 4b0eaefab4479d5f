/** The same as Goose's `serve`. */
export const DEFAULT_ADDRESS = { host: '127.0.0.1', port: 3284 } as const;
