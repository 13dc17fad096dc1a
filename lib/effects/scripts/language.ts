export type Language = 'javascript' | 'python';
