export const signal: string[] = [];
