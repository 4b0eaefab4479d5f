export const recipes: string[] = [];
