/** Files' names as text. It needs no file system, so it serves in a browser too. */

/** The name without its folders and its extension. */
export function stemOf(path: string): string {
  return path.replace(/^.*[\\/]/, "").replace(/(?<=.)\.[^.]*$/, "");
}
