import { missingPackages, NEEDS } from '../../scripts/system-packages';

/** Options for `describe` or `test` that skip it if the system lacks something. CI allows no skip. */
export function needs(...names: (keyof typeof NEEDS)[]) {
  const missing = missingPackages(names.map((name) => NEEDS[name]));
  return { skip: missing.length > 0 && `needs ${missing.join(', ')}` };
}
