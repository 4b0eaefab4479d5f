export const learning: string[] = [];
