/** A path from an initial node. With a `loop`, the last node steps back to the one at that index. */
export interface Path<Node> {
  readonly nodes: readonly Node[];
  readonly loop?: number;
  /** The kind of step that leaves each node, where that matters. */
  readonly steps?: readonly number[];
}
