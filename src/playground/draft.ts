// All that the user has typed and chosen.

export interface Draft {
  /** Of the name of the model's file. The ending chooses the language. */
  readonly stem: string;
  readonly ending: string;
  readonly model: string;
  readonly properties: string;
  readonly parameters: string;
  readonly fairness: string;
  readonly fairWhen: string;
  readonly deadlock: boolean;
  readonly assertions: boolean;
  readonly vacuity: boolean;
}

export const EMPTY: Draft = {
  stem: "model",
  ending: ".dve",
  model: "",
  properties: "",
  parameters: "",
  fairness: "declared",
  fairWhen: "",
  deadlock: false,
  assertions: false,
  vacuity: false,
};

/** The names that messages give the two texts. */
export const PROPERTIES_FILE = "properties";
export const modelFileOf = ({ ending }: Draft): string => `model${ending}`;
