/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
/** Keeps the solver and its limits from one visit to the next. */
import { savedSetting, saveSetting } from "../storage.js";

export function keepFields(onChange: () => void): void {
  const fields = [...document.querySelectorAll<HTMLInputElement | HTMLSelectElement>(".kept")];
  const saved = savedSetting("fields");
  for (const field of fields) {
    const value = saved[field.id];
    if (value !== undefined) restore(field, value);
    field.addEventListener("input", () => {
      saveSetting("fields", Object.fromEntries(fields.map((each) => [each.id, valueOf(each)])));
      onChange();
    });
  }
}

const valueOf = (field: HTMLInputElement | HTMLSelectElement): string =>
  field.type === "checkbox" ? String(field.checked) : field.value;

/** A value that the field no longer takes is passed over. */
function restore(field: HTMLInputElement | HTMLSelectElement, value: string): void {
  if (field.type === "checkbox") return void (field.checked = value === "true");
  const usual = field.value;
  field.value = value;
  if (field.value === "" || !field.checkValidity()) field.value = usual;
}
