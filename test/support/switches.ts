/** Sets one of the engine's switches for tests, during those of the enclosing block. */
export function withSwitch(name) {
  beforeAll(() => (process.env[`DVE_CHECK_${name}`] = "1"));
  afterAll(() => delete process.env[`DVE_CHECK_${name}`]);
}
