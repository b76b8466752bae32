/** A shell drops the newline that ends a command's output, so a dot follows it. */
const NEWLINE = { definition: `nl=$(printf '\\n.');`, use: '"${nl%.}"' };

function quoted(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return `'${word.replaceAll("'", `'\\''`).replaceAll("\n", `'${NEWLINE.use}'`)}'`;
}

/** Words as a command for a POSIX shell. It is one line, even if a word has several. */
export function commandLine(words: readonly string[]): string {
  const command = words.map(quoted).join(" ");
  return words.some((word) => word.includes("\n")) ? `${NEWLINE.definition} ${command}` : command;
}
