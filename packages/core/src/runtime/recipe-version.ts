/** Incremented when a definition, a post-processor, a scope or the phase changes. Older recipes and code are discarded. */
export class RecipeVersion {
  current = 0;
  parent: RecipeVersion | undefined = undefined;

  /** A child's recipes refer to the beans of its ancestors, so they depend on those versions too. */
  get ofFamily(): number {
    return this.parent === undefined ? this.current : this.current + this.parent.ofFamily;
  }
}
