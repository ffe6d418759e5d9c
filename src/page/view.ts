/** The content of one tab. */
export interface View {
  readonly element: HTMLElement;
  /** Without a step, it shows where the trace fails. */
  readonly showStep?: (step: number | undefined) => void;
  readonly onKey?: (event: KeyboardEvent) => void;
}

/** What a view needs of the page that it is in. */
export interface Host {
  /** `#2` is then the second tab, and `#2/15` the fifteenth step of its trace. */
  readonly hasAddresses?: boolean;
  /** Learns of the lines of the selected step. With it, the page shows the model's text itself. */
  readonly onLines?: (lines: readonly number[], isFailure: boolean) => void;
  /** Goes on by hand from a state of the trace in a tab. Both count from 0. */
  readonly simulateFrom?: (tab: number, state: number) => void;
}
