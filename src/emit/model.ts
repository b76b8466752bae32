/** A finished model, as the later stages and the library see it. */

export interface VariableChoice {
  readonly variable: string;
  /** As `--represent` takes them, such as `Explicit(Occurrence)`. Several where channelled; the one searched on is first. */
  readonly representations: readonly string[];
}

export interface Model {
  /** `model000001`, `model000002`, … in the order generated. */
  readonly name: string;
  /** The Essence′ text, with its manifest. */
  readonly text: string;
  /** One entry for each decision variable that has a representation. */
  readonly choices: readonly VariableChoice[];
  readonly channelled: boolean;
  /** The implied constraints that it adds, each as its rule with the variable and line that it is for. */
  readonly implied?: readonly string[];
  /** The numbers of its streamliners, if it has any. It may then lack solutions. */
  readonly streamliners?: readonly number[];
  /** Set if it leaves a symmetry of a representation unbroken, and so may find one solution many times. */
  readonly kernel?: boolean;
  /** Identifies its choices within its specification's space: `--model-id` selects them again. */
  readonly id: string;
  /** All that sets it apart, in words, as in `S=Occurrence + Explicit@12`. `--model` selects it again. */
  readonly label: string;
  /** Sizes by the cost estimate, which assumes nominal values for the parameters. */
  readonly estimate: { readonly variables: number; readonly cost: number };
}
