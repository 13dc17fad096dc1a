import fc from 'fast-check';

// Seeded, so that a failure repeats. SEED=n explores other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 2812), numRuns: 200 });

export { fc };
