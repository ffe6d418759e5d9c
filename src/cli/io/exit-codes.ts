export const EXIT = { success: 0, violation: 1, badInput: 2, cutShort: 3, defect: 4 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export function exitCodeOf(foundSomething: boolean, isCutShort: boolean): ExitCode {
  return foundSomething ? EXIT.violation : isCutShort ? EXIT.cutShort : EXIT.success;
}
