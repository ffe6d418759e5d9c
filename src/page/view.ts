/** The content of one tab. */
export interface View {
  readonly element: HTMLElement;
  /** Without a step, it shows where the trace fails. */
  readonly showStep?: (step: number | undefined) => void;
  readonly onKey?: (event: KeyboardEvent) => void;
}

/** What a view needs of the page that it is in. */
export interface Host {
  /** The address of a step of a tab, if the page has such addresses. */
  readonly linkTo?: (step: number) => string;
  /** Learns of the lines of the selected step. */
  readonly onLines?: (lines: readonly number[], isFailure: boolean) => void;
}
