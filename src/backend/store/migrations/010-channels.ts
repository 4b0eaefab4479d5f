export const channels: string[] = [];
