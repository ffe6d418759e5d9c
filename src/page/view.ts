/** The content of one tab. */
export interface View {
  readonly element: HTMLElement;
  readonly showStep?: (step: number) => void;
  readonly onKey?: (event: KeyboardEvent) => void;
}
