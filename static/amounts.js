// Regroups an amount's digits as it is edited. Anything typed in another style is left for the server to read.
export function regroupAsTyped(form) {
  let wasOurs = false;
  const isAmount = (box) => box.matches(".amount input") && !box.closest(".change")?.querySelector("[value=rate]:checked");

  form.addEventListener("beforeinput", ({ target }) => {
    wasOurs = isAmount(target) && (/^\d*$/.test(target.value) || regrouped(target.value, marks()) === target.value);
  });

  form.addEventListener("input", ({ target: box, inputType, data }) => {
    const { group, decimal } = marks();
    const isDigit = inputType === "insertText" && (/^\d+$/.test(data) || data === decimal);
    const text = wasOurs && (isDigit || inputType?.startsWith("delete")) ? regrouped(box.value, marks()) : undefined;
    if (text === undefined || text === box.value) return;
    const before = box.value.slice(0, box.selectionStart).replaceAll(group, "").length;
    let caret = 0;
    for (let seen = 0; seen < before; caret++) if (text[caret] !== group) seen++;
    // Delete just before a mark would otherwise never get past it.
    if (inputType === "deleteContentForward" && text[caret] === group) caret++;
    box.value = text;
    box.setSelectionRange(caret, caret);
  });
}

const marks = () => document.getElementById("written").dataset;

function regrouped(text, { group, decimal, lakhs }) {
  const [whole, ...decimals] = text.replaceAll(group, "").split(decimal);
  if (decimals.length > 1 || !/^-?\d*$/.test(whole) || !/^\d*$/.test(decimals[0] ?? "")) return undefined;
  // 05,000 would be read as five.
  if (/^-?0/.test(whole)) return [whole, ...decimals].join(decimal);
  const gaps = lakhs === undefined ? /\B(?=(\d{3})+$)/g : /\B(?=(\d\d)*\d{3}$)/g;
  return [whole.replace(gaps, group), ...decimals].join(decimal);
}
